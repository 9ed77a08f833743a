// The storey plan.

const LONGEST_MARK = 12;
const shortMark = ({ mark }) => (mark.length > LONGEST_MARK ? `${mark.slice(0, 5)}…${mark.slice(-6)}` : mark);

function showPlan(params) {
  const { level, problem, paint, subject } = showSite("plan", params);
  const subjects = subjectsAt(level);
  byId("plan-title").textContent = subjects.length ? _("Plan: {storey}", { storey: storeyName(level) }) : _("No columns or beams were found");
  refill(byId("plan-drawing"), subjects.length ? [planOf(subjects, problem, paint, subject)] : []);
}

function planOf(subjects, problem, paint, chosen) {
  // Drawn from a point in the model, since SVG loses precision at survey coordinates.
  const [east, north] = subjects[0].origin;
  const flat = ([x, y]) => [x - east, north - y];
  const at = (subject, along = 0) => flat(toWorld(subject, [0, 0, along]));
  const box = boxOf(subjects.flatMap((subject) => [subject.origin, toWorld(subject, [0, 0, subject.length])]));
  const [across, up] = minus(box[1], box[0]);
  const posts = subjects.filter(({ noun }) => noun !== "beam");
  const span = Math.max(across / 1.5, up, 9000);
  const unit = Math.min(span / 42, Math.max(usualGap(posts.map((post) => at(post))) / 5, span / 200));
  const letter = Math.max(unit, span / 38);
  const pad = 2 * unit + 2 * letter;
  const grid = gridAround(box, pad);
  const [width, height] = [Math.max(across, span / 2) + 2 * pad + 10 * letter, Math.max(up, span / 2) + 2 * pad + 2.5 * letter];
  const [x, y] = flat(plus(box[0], [(across - width) / 2, (up + height) / 2, 0]));
  const layer = (noun, shape) => subjects.filter((one) => one.noun === noun).map((one) => opening(one, problem, paint(one), shape(one, at, unit, problem)));
  return svg(
    "svg", { viewBox: `${x} ${y} ${width} ${height}`, "font-size": unit * 0.95 },
    grid.map(({ points }) => svg("polyline", { class: "grid-line", points: points.map(flat).join(" ") })),
    subjects.includes(chosen) ? haloOn(chosen, at, unit) : null,
    layer("beam", beamShape), layer("joint", jointShape), layer("column", columnShape),
    beamMarks(subjects, at, unit), planNames(posts, at, unit),
    svg("g", { "font-size": letter }, gridBubbles(grid, flat, letter, ([x, y]) => x + y), planScale(x + letter / 2, y + height - letter / 4, roundStep(6 * letter), letter)),
  );
}

function haloOn(subject, at, unit) {
  const d = `M${at(subject)}L${at(subject, subject.length)}`;
  return svg("path", { class: "halo chosen", d, "stroke-width": unit * (subject.noun === "beam" ? 2.4 : 5.5) });
}

/** The median distance from a column to its nearest neighbour. */
function usualGap(points) {
  const apart = ([x, y]) => range(points.map((other) => Math.hypot(other[0] - x, other[1] - y)).filter((gap) => gap > 400))[0];
  return points.map(apart).sort((a, b) => a - b)[points.length >> 1] ?? Infinity;
}

function opening(subject, problem, paint, shapes) {
  const title = svg("title", {}, `${subjectName(subject)} · ${stripesOf(paint).map(({ words }) => words).join(", ")}`);
  if (hooks.pick && subject.noun === "beam") {
    const picked = hooks.picked(subject);
    const beam = svg("g", { class: `pickable ${picked ? "picked" : "none"}`, tabindex: 0, role: "button", "aria-pressed": String(picked) }, title, shapes);
    beam.onclick = () => hooks.pick(subject);
    beam.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      hooks.pick(subject);
    };
    return beam;
  }
  const first = subject.places?.find(({ group }) => group.problem === problem);
  const href = !hooks.pick && subject.places ? address("findings", { subject: subject.number }, { at: first?.key }) : null;
  const style = paint.outcome ? null : `--tone: ${paint.colour}; --tint: #fff`;
  return svg(href ? "a" : "g", { href, class: paint.outcome ?? "painted", style }, title, shapes);
}

function beamShape(beam, at, unit) {
  const [[x1, y1], [x2, y2]] = [at(beam), at(beam, beam.length)];
  return svg("line", { class: "beam", x1, y1, x2, y2, "stroke-width": unit * 0.5 });
}

function jointShape(joint, at, unit) {
  const [cx, cy] = at(joint);
  return svg("circle", { class: "joint", cx, cy, r: unit * 1.6, "stroke-width": unit * 0.4 });
}

function columnShape(column, at, unit, problem) {
  const [x, y] = at(column);
  const [width, height] = column.size.map((side) => (1.5 * unit * side) / Math.max(...column.size));
  const transform = `rotate(${(-Math.atan2(column.axes[0][1], column.axes[0][0]) * 180) / Math.PI} ${x} ${y})`;
  return [
    svg("rect", { class: "column", x: x - width / 2, y: y - height / 2, width, height, rx: column.round ? width / 2 : 0, transform }),
    svg("text", { class: "sign", x, y }, SIGNS[shownAs(column, problem)]),
  ];
}

/** One name at each position: the column's, or on a roof that of the column under the joint. */
function planNames(posts, at, unit) {
  const named = [];
  for (const post of posts) {
    const [x, y] = at(post);
    if (named.every((other) => Math.hypot(other.x - x, other.y - y) > 2 * unit)) named.push({ x, y, name: shortMark(post) });
  }
  return named.map(({ x, y, name }) =>
    svg(
      "text", { class: "name", x: x + 1.6 * unit, y: y - 1.4 * unit, "font-size": 1.1 * unit, "stroke-width": unit / 4 },
      name,
    ),
  );
}

/** Along each beam that is long enough, and has no other's mark there. */
function beamMarks(subjects, at, unit) {
  const taken = [];
  return subjects.filter(({ noun }) => noun === "beam").flatMap((beam) => {
    const [mark, [x, y]] = [shortMark(beam), at(beam, beam.length / 2)];
    const room = unit * 0.5 * mark.length;
    if (beam.length < room + 6 * unit || taken.some((other) => Math.hypot(other[0] - x, other[1] - y) < Math.max(room, 2 * unit))) return [];
    taken.push([x, y]);
    const turn = (((-Math.atan2(beam.axes[2][1], beam.axes[2][0]) * 180) / Math.PI + 271) % 180) - 91;
    return svg("text", { class: "beam-mark", x, y: y + 1.1 * unit, "font-size": unit * 0.75, transform: `rotate(${turn} ${x} ${y})` }, mark);
  });
}

const planScale = (x, y, length, unit) => [
  svg("path", { class: "scale", d: `M${x} ${y - unit / 2}V${y}h${length}v${-unit / 2}`, "stroke-width": unit / 12 }),
  svg("text", { x: x + length / 2, y: y - unit / 2 }, `${length / 1000} m`),
];
