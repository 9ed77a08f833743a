// The summary's list of problems.

function showSummary() {
  const rows = [...document.querySelectorAll("[data-problem]")].map((row) => {
    const rank = data.problems.findIndex(({ key }) => key === row.dataset.problem);
    const { places, outcome } = data.problems[rank];
    return { row, rank, places, outcome, priority: mostUrgent(places.map(priorityOf)) };
  });
  // A priority that a person has set moves its problem.
  const sorted = rows.toSorted((a, b) => urgency(a.priority) - urgency(b.priority) || a.rank - b.rank);
  if (sorted.some((one, n) => one !== rows[n])) byId("problems").querySelector("h2").after(...sorted.map(({ row }) => row));
  for (const { row, places, outcome, priority } of sorted) {
    if (outcome === "fail" || priority !== "Low") row.querySelector(".badge").replaceWith(priorityBadge(priority));
    row.querySelector(".issue-number").textContent = problemNumber(places);
    row.querySelector(".decided").textContent = [...roundStates(places), decisionNote(places)].filter(Boolean).join(" · ");
    row.ontoggle = () => row.querySelector("dl").replaceChildren(...(row.open ? membersByStorey(places) : []));
    if (row.open) row.ontoggle();
  }
}

const roundStates = (places) => new Set(places.map((place) => WORDS[place.round]));

function membersByStorey(places) {
  const link = (place) =>
    html("a", { href: address("findings", { at: place.key }), title: placeName(place) }, briefName(place, null), " ", html("b", {}, place.group.figure));
  return data.levels.toReversed().flatMap((level) => {
    const here = places.filter(({ on }) => on.level === level).sort((a, b) => a.on.order - b.on.order);
    return here.length ? [html("dt", {}, storeyName(level)), html("dd", {}, here.map(link))] : [];
  });
}
