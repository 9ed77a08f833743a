// Beside the building: the chosen member's results, and a list that finds any member without a mouse.

const MOST_MEMBERS_LISTED = 80;

function chooseMember(subject) {
  if (!hooks.pick) replaceAddress(address("building", route().params, { subject: subject?.number, inside: null }));
  else if (subject?.noun === "beam") hooks.pick(subject);
}

function showMemberPanel(params, subjects, problem, paint, chosen) {
  refill(byId("chosen"), chosen && !hooks.pick ? memberCard(chosen, params) : []);
  const search = byId("member-search");
  search.oninput = () => listMembers(subjects, problem, paint, chosen, search.value);
  search.oninput();
}

function listMembers(subjects, problem, paint, chosen, query) {
  const words = searchWords(query);
  const wanted = (subject) => (hooks.pick ? subject.noun === "beam" : !problem || outcomeOf(subject, problem) !== "none");
  const worst = (subject) => (hooks.pick ? 0 : subject.places?.[0].group.rank ?? data.groups.length);
  const found = subjects
    .filter((subject) => wanted(subject) && words.every((word) => subjectText(subject).includes(word)))
    .sort((a, b) => worst(a) - worst(b) || a.order - b.order);
  const items = found.slice(0, MOST_MEMBERS_LISTED).map((subject) => {
    const pressed = hooks.pick ? hooks.picked(subject) : subject === chosen;
    const style = paint(subject).outcome ? null : `border-color: ${paint(subject).colour}`;
    const button = html("button", { class: shownAs(subject, problem), style, "aria-pressed": String(pressed) }, subjectName(subject));
    button.onclick = () => chooseMember(subject);
    return html("li", {}, button);
  });
  const more = found.length - items.length;
  const note = more ? _("and {more:,} more; search or choose a storey to list them", { more }) : !items.length && _("No member matches.");
  refill(byId("members"), note ? [...items, html("li", { class: "muted" }, note)] : items);
}

function ownIssueRow({ number, title }) {
  const name = numberName(number);
  return html("li", {}, html("a", { href: address("issues", { q: name || title }) }, `${name} ${title}`));
}

function memberCard(subject, params) {
  const places = subject.places ?? [];
  const row = (place) =>
    html(
      "li", {},
      html(
        "a", { class: place.group.outcome, href: address("findings", { subject: subject.number, at: place.key }) },
        html("span", {}, place.group.title, place.direction && ` (${place.direction})`), badge(place.group.outcome, place.group.figure),
      ),
    );
  const lists = OUTCOMES.map((outcome) => [outcome, places.filter(({ group }) => group.outcome === outcome)])
    .filter(([, found]) => found.length)
    .map(([outcome, found], n) => {
      const open = n === 0 || outcome === "warn" ? "" : null;
      return html("details", { open }, html("summary", {}, badge(outcome), ` ${found.length}`), html("ul", {}, found.map(row)));
    });
  const inside = params.has("inside");
  return [
    html("h2", {}, subjectName(subject)),
    html("p", {}, html("code", {}, subject.id)),
    html(
      "p", { class: "actions" },
      html("a", { href: address("building", params, { inside: inside ? null : 1, box: null }) }, inside ? _("Back to the building") : _("Look inside")),
      html("a", { href: siteLink("plan", subject) }, _("Show on the plan")),
      hooks.memberActions(subject),
    ),
    html("ul", {}, allIssues().filter(({ on, isClosed }) => on === subject && !isClosed).map(ownIssueRow)),
    ...(lists.length ? lists : [html("p", { class: "muted" }, _("No rule applies"))]),
  ];
}
