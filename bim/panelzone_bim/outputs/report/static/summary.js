// The summary's list of problems.

function showSummary() {
  for (const row of document.querySelectorAll("[data-problem]")) {
    const { places } = data.problems.find(({ key }) => key === row.dataset.problem);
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
