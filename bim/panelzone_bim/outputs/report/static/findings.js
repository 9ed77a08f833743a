// The list of findings, and the one that is open.

const LIST_PAGE = 150;
const listing = { filter: null, entries: [], index: -1, place: null };

function showFindings(params) {
  showFilters(params);
  // Stepping from finding to finding keeps the list as it is.
  const kept = address("findings", params, { at: null, show: shownOutcomes(params).join() });
  if (kept !== listing.filter) {
    Object.assign(listing, { filter: kept, entries: matching(params) });
    byId("list").replaceChildren();
    const checks = listing.entries.reduce((sum, { places }) => sum + places.length, 0);
    byId("tally").textContent = _("{findings}, {checks}", { findings: counted(listing.entries.length, "finding"), checks: counted(checks, "check") });
  }
  const linked = data.byKey.get(params.get("at"));
  const index = listing.entries.findIndex(({ places }) => places.includes(linked));
  const lost = params.has("at") && !linked; // a link from another run must not open some other finding
  listing.index = lost || !listing.entries.length ? -1 : Math.max(index, 0);
  extendList(listing.index + 1);
  openFinding(index < 0 ? listing.entries[listing.index]?.places[0] : linked);
}

const linkTo = (place) => `${listing.filter}&${new URLSearchParams({ at: place.key })}`;

function extendList(atLeast) {
  const list = byId("list");
  list.querySelector(".more")?.remove();
  const count = Math.ceil(Math.max(atLeast, 1) / LIST_PAGE) * LIST_PAGE;
  list.append(...listing.entries.slice(list.children.length, count).map(listItem));
  const listed = list.children.length;
  if (listed < listing.entries.length) {
    const more = html("button", {}, _("Show more of the other {count:,}", { count: listing.entries.length - listed }));
    more.onclick = () => extendList(listed + 1);
    list.append(html("li", { class: "more" }, more));
  }
}

function listItem({ group, places }) {
  const states = new Set(places.map((place) => WORDS[place.round]));
  const draftOnly = group.changed && ["fail", "warn"].includes(group.status) && ["pass", "not-required"].includes(group.inForce);
  const notes = [...states, group.estimated && _("Estimate"), group.laidOut && _("Bars from the schedule"), draftOnly && _("Draft only"), extent(places)];
  const link = html(
    "a", { class: group.outcome, href: linkTo(places[0]) },
    html("b", {}, group.title),
    badge(group.outcome, group.ratio),
    html("small", {}, notes.filter(Boolean).join(" · ")),
  );
  return html("li", {}, link);
}

function openFinding(place) {
  const { index, entries } = listing;
  const sameGroup = place?.group === listing.place?.group;
  listing.place = place;
  byId("list").querySelector("[aria-current]")?.removeAttribute("aria-current");
  byId("no-match").hidden = Boolean(place);
  byId("toolbar").hidden = !place;
  byId("print-list").disabled = !entries.length;
  byId("open").replaceChildren(...(place ? [sheetFor(place, entries[index].places, linkTo)] : []));
  showInSpace(place, byId("open").querySelector(".space"));
  if (!place) return;
  const link = byId("list").children[index].firstChild;
  link.setAttribute("aria-current", "true");
  link.scrollIntoView({ block: "nearest" });
  if (!sameGroup) byId("detail").scrollTop = 0;
  byId("position").textContent = _("{position} of {total}", { position: index + 1, total: entries.length });
  byId("previous").disabled = index === 0;
  byId("next").disabled = index === entries.length - 1;
  byId("permalink").href = address("findings", { at: place.key });
}

function stepFinding(by) {
  const entry = listing.entries[listing.index + by];
  if (entry) replaceAddress(linkTo(entry.places[0]));
}
