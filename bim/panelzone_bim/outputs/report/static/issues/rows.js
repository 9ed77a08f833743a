// The issues as rows: which there are, which match the filters, and their order.

const CLOSED_STATES = ["fixed", "accepted", "closed"];
const NOBODY = "-"; // a filter's value for a field that is empty
const OWN_RULE = "+"; // and for the issues that people opened
const dayFromNow = (days) => new Date(Date.now() + days * 864e5).toLocaleDateString("sv"); // which is YYYY-MM-DD

/** What the list calls its status, and the tone for that. */
function statusOf({ state, offered, marked, plainStatus }) {
  if (state === "fixed" || state === "accepted") return [WORDS[state], state];
  if (offered) return [_("Acceptance to confirm"), "warn"];
  if (marked) return [markedWords(marked), "warn"];
  if (state === "undecidable") return [WORDS[state], state];
  const isPlain = state !== "closed" && ["Open", "Closed"].includes(plainStatus);
  return [inWords(STATUSES, isPlain ? "Open" : plainStatus), state === "closed" ? "none" : isPlain ? "fail" : "picked"];
}

function issueOf(topic) {
  const places = topic.keys.map((key) => data.byKey.get(key)).filter(Boolean);
  const [on, [status, tone]] = [data.subjects[topic.subject], statusOf(topic)];
  const isOwn = topic.rule === undefined;
  return {
    ...topic, id: topic.topic ?? topic.keys[0], places, on, status, tone, isOwn,
    rule: isOwn ? OWN_RULE : topic.rule, family: isOwn ? topic.topic : topic.number?.[0] ?? topic.rule,
    title: topic.title ?? places[0]?.group.title ?? "", isClosed: CLOSED_STATES.includes(topic.state),
    levels: on ? [on.level] : unique(places.map((place) => place.on.level)),
  };
}

const issueCache = { topics: null, data: null, issues: [] };

/** A report that was written without BCF has no topics, and lists its failures all the same. */
function allIssues() {
  if (issueCache.topics !== topics || issueCache.data !== data) {
    const bare = data.problems.filter(({ outcome }) => outcome === "fail").flatMap(({ places }) => places.filter(({ key }) => !topicOf.has(key)));
    const standIn = ({ key, group }) => ({ keys: [key], rule: group.rule, priority: group.priority, assignee: "", due: "", comments: [], plainStatus: "Open" });
    Object.assign(issueCache, { topics, data, issues: [...topics, ...bare.map(standIn)].map(issueOf) });
  }
  return issueCache.issues;
}

const isOverdue = ({ due, isClosed }) => Boolean(due) && due < dayFromNow(0) && !isClosed;
const DUE_FILTERS = new Map([
  ["overdue", [_("Overdue"), isOverdue]],
  ["week", [_("Due within 7 days"), ({ due }) => due && due <= dayFromNow(7)]],
  ["month", [_("Due within 30 days"), ({ due }) => due && due <= dayFromNow(30)]],
  [NOBODY, [_("No due date"), ({ due }) => !due]],
]);

const issueText = (issue) =>
  (issue.text ??= folded([
    issue.title, issue.description, issue.assignee, ...issue.comments.map(({ words }) => words),
    ...[issue.on, ...issue.places.map(({ on }) => on)].filter(Boolean).map(subjectText),
  ].join(" ")));

/** A number is matched whole, so that PZ-3 finds PZ-3.12 and not PZ-30. */
function hasWord(issue, word) {
  const number = `${folded(numberName(issue.number))}.`;
  return /^pz-\d/.test(word) ? number.startsWith(word.replace(/\.?$/, ".")) : number.startsWith(`pz-${word}.`) || issueText(issue).includes(word);
}

function matchingIssues(params) {
  const asked = Object.fromEntries(params);
  const words = searchWords(asked.q ?? "");
  const is = (name, value) => !asked[name] || asked[name] === (value || NOBODY);
  const hasStatus = ({ status, isClosed }) => (asked.status ? ["all", status].includes(asked.status) : !isClosed || words.length);
  return allIssues().filter((issue) =>
    hasStatus(issue) && is("person", issue.assignee) && is("priority", issue.priority) && is("rule", issue.rule) &&
    (!asked.storey || issue.levels.includes(asked.storey)) && (DUE_FILTERS.get(asked.due)?.[1](issue) ?? true) &&
    words.every((word) => hasWord(issue, word)));
}

// What each column sorts by. Null, for an empty field, comes last either way.
const SORT_KEYS = new Map(Object.entries({
  number: ({ number }) => (number ? number[0] + number[1] / 1e7 : null),
  rule: ({ title }) => title,
  storey: ({ levels }) => (levels.length ? range(levels.map((level) => data.levels.indexOf(level)))[0] : null),
  status: ({ status }) => status,
  priority: ({ priority }) => (priority ? urgency(priority) : null),
  person: ({ assignee }) => assignee || null,
  due: ({ due }) => due || null,
}));

/** `sort` is a column's name, with "-" before it for the reverse. */
function sortedIssues(issues, sort) {
  const { compare } = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const by = (key, sign) => (a, b) => {
    const [first, second] = [key(a), key(b)];
    if (first === null || second === null) return (first === null) - (second === null);
    return sign * (typeof first === "string" ? compare(first, second) : first - second);
  };
  const [column, number] = [by(SORT_KEYS.get(sort.replace("-", "")) ?? (() => null), sort.startsWith("-") ? -1 : 1), by(SORT_KEYS.get("number"), 1)];
  return issues.toSorted((a, b) => column(a, b) || number(a, b));
}

/** The issues of each problem, in the order of its first. */
function byProblem(issues) {
  const families = new Map();
  for (const issue of issues) families.get(issue.family)?.push(issue) ?? families.set(issue.family, [issue]);
  return [...families.values()];
}
