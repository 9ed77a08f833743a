// The list of problems, the members of the one that is open, and the finding on one of those.

const MEMBERS_PAGE = 200;
const listing = { filter: null, entries: [], index: -1, place: null, members: html("ol") };

function showFindings(params) {
  showFilters(params);
  // Stepping from finding to finding keeps the list as it is.
  const kept = address("findings", params, { at: null, show: shownOutcomes(params).join() });
  if (kept !== listing.filter) {
    Object.assign(listing, { filter: kept, entries: matching(params), index: -1 });
    byId("list").replaceChildren(...listing.entries.map(listItem));
    const checks = counted(listing.entries.reduce((sum, { places }) => sum + places.length, 0), "check");
    const faults = listing.entries.filter(({ problem }) => isFault(problem)).length;
    byId("tally").textContent = faults ? _("{findings}, {checks}", { findings: counted(faults, "problem"), checks }) : checks;
  }
  showListNotes();
  const linked = data.byKey.get(params.get("at"));
  const index = listing.entries.findIndex(({ places }) => places.includes(linked));
  const lost = params.has("at") && !linked; // a link from another run must not open some other finding
  const opened = lost || !listing.entries.length ? -1 : Math.max(index, 0);
  openFinding(opened, index < 0 ? listing.entries[opened]?.places[0] : linked);
}

const linkTo = (place) => `${listing.filter}&${new URLSearchParams({ at: place.key })}`;

function listItem({ problem, places: [worst] }) {
  const figure = badge(problem.outcome, worst.group.figure);
  return html("li", {}, html("a", { class: problem.outcome, href: linkTo(worst) }, html("b", {}, problem.title), figure, html("small")));
}

function showListNotes() {
  byId("list").querySelectorAll("small").forEach((note, n) => (note.textContent = listNotes(listing.entries[n].places)));
}

function listNotes(places) {
  const [{ group }] = places;
  const tags = [group.estimated && _("Estimate"), group.laidOut && _("Bars from the schedule"), group.draftOnly && _("Draft only")];
  return [problemNumber(places), ...roundStates(places), ...tags, extent(places), decisionNote(places)].filter(Boolean).join(" · ");
}

function extendMembers(places, atLeast) {
  const { members } = listing;
  members.querySelector(".more")?.remove();
  const item = (place) =>
    html("li", {}, html("a", { href: linkTo(place), title: placeName(place) }, html("span", {}, briefName(place)), place.group.figure));
  members.append(...places.slice(members.children.length, Math.ceil(atLeast / MEMBERS_PAGE) * MEMBERS_PAGE).map(item));
  const listed = members.children.length;
  if (listed < places.length) {
    const more = html("button", {}, _("Show more of the other {count:,}", { count: places.length - listed }));
    more.onclick = () => extendMembers(places, listed + 1);
    members.append(html("li", { class: "more" }, more));
  }
}

function openFinding(index, place) {
  const { entries, members } = listing;
  const sameProblem = index === listing.index;
  Object.assign(listing, { index, place });
  for (const link of byId("list").querySelectorAll("[aria-current]")) link.removeAttribute("aria-current");
  byId("no-match").hidden = Boolean(place);
  byId("toolbar").hidden = !place;
  byId("print-list").disabled = !entries.length;
  byId("open").replaceChildren(...(place ? [sheetFor(place)] : []));
  showInSpace(place, byId("open").querySelector(".space"));
  if (!place) return members.remove();
  const [item, { places }] = [byId("list").children[index], entries[index]];
  if (!sameProblem) {
    members.replaceChildren();
    item.append(members);
    byId("detail").scrollTop = 0;
  }
  const member = places.indexOf(place);
  members.hidden = places.length === 1;
  extendMembers(places, member + 1);
  for (const link of [item.firstChild, members.children[member].firstChild]) {
    link.setAttribute("aria-current", "true");
    link.scrollIntoView({ block: "nearest" });
  }
  byId("position").textContent = _("{position} of {total}", { position: index + 1, total: entries.length });
  byId("previous").disabled = index === 0;
  byId("next").disabled = index === entries.length - 1;
  byId("permalink").href = address("findings", { at: place.key });
}

function stepFinding(by) {
  const entry = listing.entries[listing.index + by];
  if (entry) replaceAddress(linkTo(entry.places[0]));
}

function stepMember(by) {
  const { places = [] } = listing.entries[listing.index] ?? {};
  const place = places[places.indexOf(listing.place) + by];
  if (place) replaceAddress(linkTo(place));
}
