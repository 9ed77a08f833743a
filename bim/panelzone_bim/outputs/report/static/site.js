// What the plan and the building share: the storeys, the colours and the grid.

const subjectsAt = (level) => data.subjects.filter((subject) => subject.level === level);
const siteLink = (view, subject) => address(view, { storey: subject.level, subject: subject.number });

/** The worst of a subject's results, or its result in the one problem. Its places are in order, worst first. */
const outcomeOf = (subject, problem) => subject.places?.find(({ group }) => !problem || group.problem === problem)?.group.outcome ?? "none";

function shownAs(subject, problem) {
  if (!hooks.pick) return outcomeOf(subject, problem);
  return subject.noun === "beam" && hooks.picked(subject) ? "picked" : "none";
}

function worstOf(subjects, problem) {
  const outcomes = subjects.map((subject) => outcomeOf(subject, problem));
  const outcome = OUTCOMES.find((one) => outcomes.includes(one)) ?? "none";
  return { outcome, count: outcomes.filter((one) => one === outcome).length };
}

/** Fills in a view's controls, and gives what its address chooses. Only the building can show every storey, as null. */
function showSite(view, params) {
  const problem = data.problems.find(({ key }) => key === params.get("problem"));
  const storeys = data.levels.map((level) => ({ level, ...worstOf(subjectsAt(level), problem) }));
  const worst = OUTCOMES.flatMap((outcome) => storeys.filter((storey) => storey.outcome === outcome))[0] ?? storeys[0];
  const level = data.levels.includes(params.get("storey")) ? params.get("storey") : view === "plan" ? worst?.level : null;
  if (view === "building") storeys.push({ level: null, ...worstOf(data.subjects, problem) });
  const link = (storey) =>
    html(
      "a", { href: address(view, params, { storey: storey.level, inside: null, box: null }), "aria-current": current(storey.level === level) },
      storey.level === null ? _("All storeys") : storeyName(storey.level),
      problem && storey.outcome === "none" ? null : badge(storey.outcome, storey.count),
    );
  refill(byId(view).querySelector(".storeys"), storeys.reverse().map(link));
  const [colours, problems] = byId(view).querySelectorAll(".site select");
  offer(problems, data.problems.filter(isFault).map(({ title, key, outcome, places }) => [key, `${SIGNS[outcome]} ${problemNumber(places)} ${title}`]));
  problems.value = problem?.key ?? "";
  colours.value = ["result", ...PAINTERS.keys()].includes(params.get("colour")) ? params.get("colour") : usualColour();
  for (const choice of [colours, problems]) choice.oninput = () => replaceAddress(address(view, route().params, { [choice.name]: choice.value || null }));
  const paint = painterFor(colours.value, problem);
  byId(view).querySelector(".swatches").replaceChildren(...swatches(level === null ? data.subjects : subjectsAt(level), paint));
  byId(view).querySelector(".key").hidden = Boolean(hooks.pick);
  return { level, problem, paint, subject: data.subjects[params.get("subject")] };
}

function stepStorey(by) {
  const open = byId(route().view).querySelector(".storeys [aria-current]");
  const link = by > 0 ? open?.previousSibling : open?.nextSibling;
  if (link) replaceAddress(link.hash);
}

/** The grid's lines at the foot of a box, drawn on for `margin` past their ends and no further than that from the box. */
function gridAround(box, margin) {
  const [near, far] = [0.5, 1].map((share) => grown(box, [share * margin, share * margin, 1]));
  const isClear = (point) => !clipped([point], near).length;
  return data.grid.flatMap(([name, line]) => {
    const points = line.map(([x, y]) => [x, y, box[0][2]]);
    const beyond = (end, before) => plus(end, unitOf(minus(end, before)), margin);
    const drawn = [beyond(points[0], points[1]), ...points, beyond(points.at(-1), points.at(-2))];
    return runsInside(drawn, far).map((run) => {
      const ends = [run[0], run.at(-1)];
      return { name, points: run, ends: ends.some(isClear) ? ends.filter(isClear) : ends };
    });
  });
}

/** Each line's name, at the end that sorts first by `preferred`, or at the other if a name is there already. */
function gridBubbles(lines, project, size, preferred) {
  const taken = [];
  return lines.flatMap(({ name, ends }) => {
    const half = size * Math.max(0.85, 0.33 * name.length + 0.3);
    const isFree = ([x, y]) => taken.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 1.7 * size);
    const [x, y] = ends.map(project).sort((a, b) => preferred(a) - preferred(b)).find(isFree) ?? [];
    if (x === undefined) return [];
    taken.push({ x, y, half });
    return svg(
      "g", { class: "bubble" },
      svg("rect", { x: x - half, y: y - 0.85 * size, width: 2 * half, height: 1.7 * size, rx: 0.85 * size }), svg("text", { x, y }, name),
    );
  });
}
