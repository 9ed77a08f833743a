// One finding as a calculation sheet, for the screen and for paper.

const MOST_PLACES_PRINTED = 60;

/** On paper, `places` are listed under the drawing. */
function sheetFor(place, places = []) {
  const { group } = place;
  const rule = data.rules[group.rule];
  const unchecked = group.status === "unchecked";
  const fields = {
    ...group,
    badge: badge(group.outcome),
    number: numberName(topicOf.get(place.key)?.number),
    place: placeName(place),
    id: place.on.id,
    name: place.on.name,
    siteLinks: [
      html("a", { href: siteLink("building", place.on) }, _("Show in the building")),
      html("a", { href: siteLink("plan", place.on) }, _("Show on the plan")),
    ],
    message: withCode(place.whose ? `${group.message} ${place.whose}` : group.message),
    fix: !unchecked && group.fix && withCode(group.fix),
    remedy: unchecked && group.fix && withCode(group.fix),
    waiver: group.waiver && `${_("{reason} ({who}). Without it: {status}.", { ...group.waiver, status: WORDS[group.status].toLowerCase() })} ${group.waiver.caveat}`.trim(),
    inForce: badge(group.inForce),
    round: WORDS[place.round],
    drawing: place.drawing != null && drawingOf(place),
    undrawn: place.drawing == null,
    extent: extent(places),
    places: places.length > 1 && placeList(places),
    working: group.working.length > 0 && group.working.map((step) => workingRow(data.steps[step])),
    chartTitle: group.chart?.title,
    chart: group.chart && interactionChart(group.chart),
    uncharted: place.comparison < 0,
    comparison: place.comparison >= 0 && comparisonChart(data.comparisons[place.comparison]),
    explanation: rule && explanation(rule),
  };
  const sheet = byId("sheet").content.firstElementChild.cloneNode(true);
  sheet.classList.add(group.outcome);
  for (const node of sheet.querySelectorAll("[data-if]")) if (!fields[node.dataset.if]) node.remove();
  for (const node of sheet.querySelectorAll("[data-field]")) filled(node, {}, [fields[node.dataset.field]]);
  const decisions = hooks.decisions(place, group.problem.places);
  if (decisions) sheet.querySelector(".pictures").before(decisions);
  return sheet;
}

function drawingOf(place) {
  const drawing = new DOMParser().parseFromString(data.drawings[place.drawing], "image/svg+xml").documentElement;
  return filled(drawing, { role: "img", "aria-label": _("Drawing of {place}", { place: placeName(place) }) }, []);
}

function placeList(places) {
  const listed = places.slice(0, MOST_PLACES_PRINTED).map((place) => html("span", {}, briefName(place), " ", html("b", {}, place.group.figure)));
  const more = places.length - listed.length;
  return more ? [...listed, _("{count:,} more", { count: more })] : listed;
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
