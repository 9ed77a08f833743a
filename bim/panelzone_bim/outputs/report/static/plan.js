// The storey plan.

const SIGNS = { fail: "✕", warn: "!", unchecked: "?", accepted: "≈", pass: "✓", none: "" };

// A subject's places are in the order of their groups, which is worst first.
const outcomeOf = (subject) => subject.places?.[0].group.outcome ?? "none";
const subjectsAt = (level) => data.subjects.filter((subject) => subject.level === level);

function worstAt(level) {
  const outcomes = subjectsAt(level).map(outcomeOf);
  const outcome = OUTCOMES.find((one) => outcomes.includes(one)) ?? "none";
  return { level, outcome, count: outcomes.filter((one) => one === outcome).length };
}

function showPlan(params) {
  const storeys = data.levels.map(worstAt);
  const worst = OUTCOMES.flatMap((outcome) => storeys.filter((storey) => storey.outcome === outcome))[0] ?? storeys[0];
  const level = data.levels.includes(params.get("storey")) ? params.get("storey") : worst?.level;
  const link = (storey) =>
    html(
      "a", { href: address("plan", { storey: storey.level }), "aria-current": current(storey.level === level) },
      storeyName(storey.level), badge(storey.outcome, storey.count),
    );
  byId("storeys").replaceChildren(...storeys.reverse().map(link));
  byId("plan-title").textContent = worst ? _("Plan: {storey}", { storey: storeyName(level) }) : _("No columns or beams were found");
  byId("plan-drawing").replaceChildren(...(worst ? [planOf(subjectsAt(level))] : []));
}

function stepStorey(by) {
  const open = byId("storeys").querySelector("[aria-current]");
  const link = by > 0 ? open?.previousSibling : open?.nextSibling;
  if (link) replaceAddress(link.hash);
}

function planOf(subjects) {
  // Drawn from a point in the model, since SVG loses precision at survey coordinates.
  const [east, north] = subjects[0].origin;
  const at = ({ origin, axes }, along = 0) => [origin[0] - east + axes[2][0] * along, north - origin[1] - axes[2][1] * along];
  const points = subjects.flatMap((subject) => [at(subject), at(subject, subject.length)]);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => range(points.map((point) => point[axis])));
  const posts = subjects.filter(({ noun }) => noun !== "beam");
  const span = Math.max((right - left) / 1.5, bottom - top, 9000);
  const unit = Math.min(span / 42, Math.max(usualGap(posts.map((post) => at(post))) / 5, span / 200));
  const pad = 5 * unit;
  const [width, height] = [Math.max(right - left, span / 2) + 3 * pad, Math.max(bottom - top, span / 2) + 2 * pad];
  const [x, y] = [(left + right - width) / 2, (top + bottom - height) / 2];
  const layer = (noun, shape) => subjects.filter((one) => one.noun === noun).map((one) => opening(one, shape(one, at, unit)));
  return svg(
    "svg", { viewBox: `${x} ${y} ${width} ${height}`, "font-size": unit * 0.95 },
    layer("beam", beamShape), layer("joint", jointShape), layer("column", columnShape),
    planNames(posts, at, unit), planScale(x + unit, y + height - unit / 2, roundStep(span / 5), unit),
  );
}

const range = (values) => values.reduce(([low, high], one) => [Math.min(low, one), Math.max(high, one)], [Infinity, -Infinity]);

/** The median distance from a column to its nearest neighbour. */
function usualGap(points) {
  const apart = ([x, y]) => range(points.map((other) => Math.hypot(other[0] - x, other[1] - y)).filter((gap) => gap > 400))[0];
  return points.map(apart).sort((a, b) => a - b)[points.length >> 1] ?? Infinity;
}

function opening(subject, shapes) {
  const outcome = outcomeOf(subject);
  const title = svg("title", {}, `${subjectName(subject)} · ${WORDS[outcome] ?? _("No rule applies")}`);
  if (hooks.pick && subject.noun === "beam") {
    const beam = svg("g", { class: hooks.picked(subject) ? "pickable picked" : "pickable none" }, title, shapes);
    beam.onclick = () => hooks.pick(subject);
    return beam;
  }
  const href = !hooks.pick && subject.places ? address("findings", { subject: subject.places[0].subject }) : null;
  return svg(href ? "a" : "g", { href, class: outcome }, title, shapes);
}

function beamShape(beam, at, unit) {
  const [[x1, y1], [x2, y2]] = [at(beam), at(beam, beam.length)];
  return svg("line", { class: "beam", x1, y1, x2, y2, "stroke-width": unit * 0.5 });
}

function jointShape(joint, at, unit) {
  const [cx, cy] = at(joint);
  return svg("circle", { class: "joint", cx, cy, r: unit * 1.6, "stroke-width": unit * 0.4 });
}

function columnShape(column, at, unit) {
  const [x, y] = at(column);
  const [width, height] = column.size.map((side) => (1.5 * unit * side) / Math.max(...column.size));
  const transform = `rotate(${(-Math.atan2(column.axes[0][1], column.axes[0][0]) * 180) / Math.PI} ${x} ${y})`;
  return [
    svg("rect", { class: "column", x: x - width / 2, y: y - height / 2, width, height, rx: column.round ? width / 2 : 0, transform }),
    svg("text", { class: "sign", x, y }, SIGNS[outcomeOf(column)]),
  ];
}

/** One name at each position: the column's, or on a roof that of the column under the joint. */
function planNames(posts, at, unit) {
  const named = [];
  for (const post of posts) {
    const [x, y] = at(post);
    if (named.every((other) => Math.hypot(other.x - x, other.y - y) > 2 * unit)) named.push({ x, y, name: post.name });
  }
  return named.map(({ x, y, name }) =>
    svg(
      "text", { class: "name", x: x + 1.6 * unit, y: y - 1.4 * unit, "stroke-width": unit / 4 },
      shortName(name),
    ),
  );
}

const planScale = (x, y, length, unit) => [
  svg("path", { class: "scale", d: `M${x} ${y - unit / 2}V${y}h${length}v${-unit / 2}`, "stroke-width": unit / 12 }),
  svg("text", { x: x + length / 2, y: y - unit / 2 }, `${length / 1000} m`),
];
