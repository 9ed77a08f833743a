// One finding as a calculation sheet, for the screen and for paper.

const MOST_PLACES_LISTED = 600;

function sheetFor(place, places, linkTo = () => null) {
  const { group } = place;
  const rule = data.rules[group.rule];
  const unchecked = group.status === "unchecked";
  const fields = {
    ...group,
    badge: badge(group.outcome),
    place: placeName(place),
    id: place.on.id,
    message: withCode(place.whose ? `${group.message} ${place.whose}` : group.message),
    fix: !unchecked && group.fix && withCode(group.fix),
    remedy: unchecked && group.fix && withCode(group.fix),
    waiver: group.waiver && `${_("{reason} ({who}). Without it: {status}.", { ...group.waiver, status: WORDS[group.status].toLowerCase() })} ${group.waiver.caveat}`.trim(),
    inForce: badge(group.inForce),
    round: WORDS[place.round],
    drawing: place.drawing != null && drawingOf(place),
    undrawn: place.drawing == null,
    extent: extent(places),
    places: places.length > 1 && placeLinks(place, places, linkTo),
    working: group.working.length > 0 && group.working.map((step) => workingRow(data.steps[step])),
    chartTitle: group.chart?.title,
    chart: group.chart && interactionChart(group.chart),
    uncharted: place.comparison < 0,
    [group.ofShear ? "comparison" : "asideComparison"]: place.comparison >= 0 && comparisonChart(data.comparisons[place.comparison]),
    explanation: rule && explanation(rule),
  };
  const sheet = byId("sheet").content.firstElementChild.cloneNode(true);
  sheet.classList.add(group.outcome);
  for (const node of sheet.querySelectorAll("[data-if]")) if (!fields[node.dataset.if]) node.remove();
  for (const node of sheet.querySelectorAll("[data-field]")) filled(node, {}, [fields[node.dataset.field]]);
  const decisions = hooks.decisions(place, places);
  if (decisions) sheet.querySelector(".pictures").before(decisions);
  return sheet;
}

function drawingOf(place) {
  const drawing = new DOMParser().parseFromString(data.drawings[place.drawing], "image/svg+xml").documentElement;
  return filled(drawing, { role: "img", "aria-label": _("Drawing of {place}", { place: placeName(place) }) }, []);
}

function placeLinks(open, places, linkTo) {
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const storey = ({ on }) => data.levels.indexOf(on.level);
  const sorted = [...places].sort((a, b) => storey(a) - storey(b) || byName(a.on.name, b.on.name));
  const links = sorted.slice(0, MOST_PLACES_LISTED).map((place) => {
    const text = [shortName(place.on.name), place.on.level, place.direction].filter(Boolean).join(" · ");
    return html("a", { href: linkTo(place), "aria-current": current(place === open), title: `${place.on.name} ${place.on.id}` }, text);
  });
  const more = places.length - links.length;
  return more ? [...links, _("and {more:,} more; choose a storey to list them", { more })] : links;
}

function workingRow([symbol, formula, withNumbers, value, source]) {
  const cited = html("span", { class: formula ? "source cited" : "source" }, withCode(source));
  return html(
    "tr", {},
    html("td", {}, symbol),
    html("td", { class: "number" }, value),
    html("td", {}, cited, formula && `= ${formula}`, withNumbers && html("div", { class: "muted" }, `= ${withNumbers}`)),
  );
}

const explanation = (rows) =>
  rows.flatMap(([heading, texts]) => [html("dt", {}, heading), ...texts.map((text) => html("dd", {}, withCode(text)))]);
