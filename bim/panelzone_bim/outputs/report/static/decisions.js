// Who has each finding, by when, and what people said of it.

let topicOf = new Map(); // by a result's key

function takeDecisions(topics) {
  topicOf = new Map(topics.flatMap((topic) => topic.keys.map((key) => [key, topic])));
}

const distinct = (places, field) => [...new Set(places.map(({ key }) => topicOf.get(key)?.[field] ?? ""))];

/** For a row of a list: "Lin · due 2027-01-15". */
function decisionNote(places) {
  const [due] = distinct(places, "due").filter(Boolean).sort();
  return [...distinct(places, "assignee"), due && _("due {date}", { date: due })].filter(Boolean).join(" · ");
}

function decisionsOn(place) {
  const topic = topicOf.get(place.key);
  if (!topic) return null;
  const facts = [[_("Assigned to"), topic.assignee], [_("Due"), topic.due], [_("Priority"), topic.urgency]]
    .filter(([, value]) => value)
    .map(([label, value]) => html("span", {}, `${label} `, html("b", {}, value)));
  const comments = topic.comments.map(({ author, date, words }) =>
    html("li", {}, html("span", { class: "muted" }, `${author} · ${date}`), html("p", {}, words)),
  );
  const offer = topic.offered && html("p", { class: "offer" }, _("Its topic came back marked as accepted. It fails until that is confirmed."));
  const parts = [offer, facts.length && html("p", { class: "facts" }, facts), comments.length && html("ul", {}, comments)].filter(Boolean);
  return parts.length ? html("div", { class: "decisions" }, parts) : null;
}

hooks.decisions = decisionsOn;
