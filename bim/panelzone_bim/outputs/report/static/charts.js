// The two charts. They are plain HTML and SVG, so that they print sharply and at once.

const CURVE_COLOURS = ["#27476e", "#8fa9c7", "#17788a", "#a85b00"];
const BASES = { nominal: _("(nominal)"), design: _("(design)"), allowable: _("(allowable)"), gravity: _("(gravity)") };

function comparisonChart({ demand, code, models }) {
  const rows = [...code, ...models];
  const most = 1.02 * Math.max(demand?.[0] ?? 0, ...rows.map(([, , amount]) => amount?.[0] ?? 0));
  const share = (force) => `${(100 * Math.max(force, 0)) / most}%`;
  const demandLine = () => (demand ? html("i", { class: "demand", style: `left: ${share(demand[0])}` }) : null);
  const cells = rows.flatMap(([name, basis, amount, terms, note], row) => {
    const label = html("div", {}, name, " ", html("span", { class: "muted" }, BASES[basis]));
    if (!amount) return [label, html("small", { class: "across" }, withCode(data.notes[note]))];
    const bar = html("i", { class: row < code.length ? "bar code" : "bar", style: `width: ${share(amount[0])}` });
    return [
      label,
      html("div", { class: "track" }, bar, basis === "gravity" ? null : demandLine()),
      html("b", { class: "number" }, amount[1]),
      html("small", { class: "across" }, [terms, data.notes[note]].filter(Boolean).join(" ")),
    ];
  });
  const heading = demand && [html("b", { class: "demanded" }, _("Demand")), html("div", { class: "track" }, demandLine()), html("b", { class: "number demanded" }, demand[1])];
  return [...(heading || []), ...cells];
}

/** A scale that includes zero and ends on round numbers, from `start` to `end` on the page. */
function chartAxis(values, start, end) {
  const [least, most] = range([0, ...values]);
  const step = roundStep((most - least || 1) / 4);
  const [first, last] = [Math.floor(least / step), Math.max(Math.ceil(most / step), 1)];
  const ticks = Array.from({ length: last - first + 1 }, (_, n) => Number(((first + n) * step).toPrecision(6)));
  return { ticks, at: (value) => start + ((value / step - first) / (last - first)) * (end - start) };
}

function interactionChart({ labels, curves, points }) {
  const [left, right, top, bottom] = [80, 730, 20, 400];
  const all = [...curves.flatMap(([, line]) => line), ...points.map((point) => point.slice(1))];
  const across = chartAxis(all.map(([x]) => x), left, right);
  const up = chartAxis(all.map(([, y]) => y), bottom, top);
  const text = (x, y, anchor, words, more) => svg("text", { x, y, "text-anchor": anchor, fill: "#586576", ...more }, words);
  const grid = (d, tick) => svg("path", { d, stroke: tick ? "#e6eaef" : "#8b9bab" });
  const colour = (n) => CURVE_COLOURS[n % CURVE_COLOURS.length];
  const curve = ([, line], n) =>
    svg("polyline", { points: line.map(([x, y]) => [across.at(x), up.at(y)]).join(" "), fill: "none", stroke: colour(n), "stroke-width": 2.5 });
  const point = ([name, x, y], n) =>
    svg("circle", { cx: across.at(x), cy: up.at(y), r: n ? 3.5 : 7, fill: n ? "#8b9bab" : "var(--tone)" }, svg("title", {}, `${name}: ${x}, ${y}`));
  const chart = svg(
    "svg", { viewBox: "0 0 760 455", role: "img" },
    across.ticks.flatMap((tick) => [grid(`M${across.at(tick)} ${top}V${bottom}`, tick), text(across.at(tick), bottom + 20, "middle", tick)]),
    up.ticks.flatMap((tick) => [grid(`M${left} ${up.at(tick)}H${right}`, tick), text(left - 8, up.at(tick) + 5, "end", tick)]),
    text((left + right) / 2, bottom + 45, "middle", labels[0]),
    text(-(top + bottom) / 2, 14, "middle", labels[1], { transform: "rotate(-90)" }),
    curves.map(curve),
    points.map(point).reverse(),
  );
  const entry = (sign, tone, name) => html("span", {}, html("b", { style: `color: ${tone}` }, `${sign} `), name);
  const key = html(
    "p", { class: "facts" },
    curves.map(([name], n) => entry("━", colour(n), name)),
    points.length > 0 ? entry("●", "var(--tone)", _("Governing: {combination}", { combination: points[0][0] })) : null,
    points.length > 1 ? entry("•", "#8b9bab", points.length > 2 ? _("Others") : points[1][0]) : null,
  );
  return [chart, key];
}
