// Each finding's issue: its number, who has it, by when, and what people said of it.

const PRIORITIES = new Map([["Critical", _("Critical")], ["High", _("High")], ["Normal", _("Normal")], ["Low", _("Low")]]);
const STATUSES = new Map([["Open", _("Open")], ["In progress", _("In progress")], ["Resolved", _("Resolved")], ["Closed", _("Closed")]]);
const inWords = (words, value) => words.get(value) ?? value; // other tools have words of their own

let topics = [];
let topicOf = new Map(); // by a result's key

function takeDecisions(given) {
  topics = given;
  topicOf = new Map(topics.flatMap((topic) => topic.keys.map((key) => [key, topic])));
}

const distinct = (places, field) => unique(places.map(({ key }) => topicOf.get(key)?.[field] ?? ""));
const numberName = (number) => (number ? `PZ-${number[0]}${number[1] ? `.${number[1]}` : ""}` : "");
const problemNumber = (places) => numberName(topicOf.get(places.find(({ key }) => topicOf.has(key))?.key)?.number?.slice(0, 1));

/** Sorts the most urgent first. A word that is not one of ours counts as Normal. */
function urgency(priority) {
  const place = [...PRIORITIES.keys()].indexOf(priority);
  return place < 0 ? 2.5 : place;
}
const mostUrgent = (priorities) => priorities.reduce((a, b) => (urgency(b) < urgency(a) ? b : a));
const priorityOf = ({ key, group }) => topicOf.get(key)?.priority || group.priority;
const priorityBadge = (priority) => html("span", { class: "badge", "data-priority": priority.toLowerCase() }, inWords(PRIORITIES, priority));
const markedWords = (status) => _("Marked “{status}”, but not fixed", { status: inWords(STATUSES, status) });

/** For a row of a list: "Lin · due 2027-01-15". */
function decisionNote(places) {
  const [due] = distinct(places, "due").filter(Boolean).sort();
  const marked = distinct(places, "marked").filter(Boolean).map(markedWords);
  return [...marked, ...distinct(places, "assignee"), due && _("due {date}", { date: due })].filter(Boolean).join(" · ");
}

const commentList = (comments) =>
  html("ul", { class: "comments" }, comments.map(({ author, date, words }) => html("li", {}, html("span", { class: "muted" }, `${author} · ${date}`), html("p", {}, words))));

function decisionsOn(place) {
  const topic = topicOf.get(place.key);
  if (!topic) return null;
  const status = isFault(place.group) && !topic.marked && !topic.offered && !["Open", "Closed"].includes(topic.plainStatus) && inWords(STATUSES, topic.status);
  const facts = [[_("Assigned to"), topic.assignee], [_("Due"), topic.due], [_("Priority"), inWords(PRIORITIES, topic.priority)], [_("Status"), status]]
    .filter(([, value]) => value)
    .map(([label, value]) => html("span", {}, `${label} `, html("b", {}, value)));
  const remark = topic.offered ? _("Its topic came back marked as accepted. It fails until that is confirmed.") : topic.marked && markedWords(topic.marked);
  const parts = [
    remark && html("p", { class: "offer" }, remark), facts.length && html("p", { class: "facts" }, facts), topic.comments.length && commentList(topic.comments),
  ].filter(Boolean);
  return parts.length ? html("div", { class: "decisions" }, parts) : null;
}

hooks.decisions = decisionsOn;
