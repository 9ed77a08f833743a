// The issue list. A problem is one row, which opens into its places.

const ISSUES_PAGE = 200;
const issueForm = byId("issue-filters");
const board = { ticked: new Set(), unfolded: new Set(), most: ISSUES_PAGE, lastTicked: null };
const ISSUE_COLUMNS = [
  ["number", _("No.")], ["rule", _("Issue")], [null, _("Where")], ["storey", _("Storey")], ["status", _("Status")],
  ["priority", _("Priority")], ["person", _("Assigned to")], ["due", _("Due")],
];

function showIssues(params) {
  showIssueFilters(params);
  const sort = params.get("sort") ?? "priority";
  const issues = sortedIssues(matchingIssues(params), sort);
  // What a filter hides is not changed unseen.
  const ticked = issues.filter(({ id }) => board.ticked.has(id));
  board.ticked = new Set(ticked.map(({ id }) => id));
  const problems = byProblem(issues);
  const rows = params.has("flat")
    ? issues.map((issue) => [[issue]])
    : problems.flatMap((all) => [[all], ...(all.length > 1 && board.unfolded.has(all[0].family) ? all.map((issue) => [[issue], "part"]) : [])]);
  const focused = document.activeElement.closest("#issue-table [data-stop]")?.dataset.stop;
  const table = byId("issue-table").firstChild;
  table.tHead.replaceChildren(html("tr", {}, tickCell("th", issues, "all", _("Select all that are listed")), ISSUE_COLUMNS.map((column) => issueHeading(column, params, sort))));
  table.tBodies[0].replaceChildren(...rows.slice(0, board.most).map(([listed, kind]) => issueRow(listed, kind, rows)), ...lastIssueRow(rows.length));
  [...table.querySelectorAll("[data-stop]")].find(({ dataset }) => dataset.stop === focused)?.focus({ preventScroll: true });
  byId("issue-tally").textContent = _("{findings}, {checks}", { findings: counted(problems.length, "problem"), checks: counted(issues.length, "issue") });
  refill(byId("issue-actions"), hooks.issueActions?.(ticked) ?? []);
}

function showIssueFilters(params) {
  const issues = allIssues();
  const used = (field) => unique([...issues.map((issue) => issue[field]), params.get(field === "assignee" ? "person" : field)]).filter((value) => value && ![NOBODY, "all"].includes(value));
  const plain = (values) => values.map((value) => [value, value]);
  const ruleName = (rule) => (rule === OWN_RULE ? _("Opened by a person") : issues.find((issue) => issue.rule === rule && issue.places.length)?.title ?? rule);
  const choices = {
    status: [["all", _("Any status")], ...plain(used("status").sort())],
    person: [[NOBODY, _("Nobody")], ...plain(used("assignee").sort())],
    due: [...DUE_FILTERS].map(([value, [words]]) => [value, words]),
    priority: used("priority").sort((a, b) => urgency(a) - urgency(b)).map((value) => [value, inWords(PRIORITIES, value)]),
    storey: plain(data.levels.filter(Boolean)),
    rule: used("rule").map((rule) => [rule, ruleName(rule)]).sort((a, b) => a[1].localeCompare(b[1])),
  };
  for (const [name, listed] of Object.entries(choices)) offer(issueForm[name], listed);
  for (const name of ["q", ...Object.keys(choices)]) if (issueForm[name].value !== (params.get(name) ?? "")) issueForm[name].value = params.get(name) ?? "";
  issueForm.flat.checked = params.has("flat");
  issueForm.onsubmit = (event) => event.preventDefault();
  issueForm.oninput = issueForm.flat.oninput = ({ target }) => {
    board.most = ISSUES_PAGE;
    replaceAddress(address("issues", params, { [target.name]: target.checked === false && target.name === "flat" ? null : target.value || null }));
  };
}

function issueHeading([name, words], params, sort) {
  const order = { [name]: "ascending", [`-${name}`]: "descending" }[sort];
  const link = name && html("a", { href: address("issues", params, { sort: sort === name ? `-${name}` : name }), "data-stop": name }, words);
  return html("th", { "aria-sort": order }, link ?? words);
}

/** With Shift, every row from the one that was last ticked is ticked too. */
function tickCell(tag, issues, stop, label, rows = []) {
  if (!hooks.issueActions) return null;
  const count = issues.filter(({ id }) => board.ticked.has(id)).length;
  const box = html("input", { type: "checkbox", "aria-label": label, "data-stop": `tick ${stop}` });
  Object.assign(box, { checked: count > 0 && count === issues.length, indeterminate: count > 0 && count < issues.length });
  box.onclick = ({ shiftKey }) => {
    const here = rows.findIndex(([listed]) => listed === issues);
    const [from, to] = range([here, board.lastTicked ?? here]);
    for (const { id } of shiftKey && here >= 0 ? rows.slice(from, to + 1).flatMap(([listed]) => listed) : issues) board.ticked[box.checked ? "add" : "delete"](id);
    board.lastTicked = here < 0 ? null : here;
    show();
  };
  return html(tag, { class: "tick" }, box);
}

/** Of one issue, or of all of a problem's. */
function issueRow(issues, kind, rows) {
  const [first] = issues;
  const isWhole = issues.length > 1;
  const places = issues.flatMap((issue) => issue.places);
  const number = numberName(first.number?.slice(0, isWhole ? 1 : 2));
  const title = isWhole ? places[0]?.group.title ?? data.ruleNames[first.rule] ?? first.title : first.title;
  const levels = data.levels.filter((level) => issues.some((issue) => issue.levels.includes(level)));
  const [due] = issues.filter((issue) => issue.due).sort((a, b) => a.due.localeCompare(b.due));
  const priorities = issues.map(({ priority }) => priority).filter(Boolean);
  const statuses = tallied(issues, "status").map(([status, words]) => html("span", { class: `pill ${issues.find((one) => one.status === status).tone}` }, words));
  const link = first.on ? siteLink("building", first.on) : places.length ? address("findings", { at: places[0].key }) : null;
  const where = first.on ? subjectName(first.on) : places.length ? extent(places) : "";
  const isPart = kind === "part" && where; // its problem's row has the title
  const figure = places[0]?.group.ratio ? `${_("Ratio")} ${places[0].group.ratio}` : places[0]?.group.figure;
  const stop = `${first.id} ${isWhole}`;
  return html(
    "tr", { class: kind, "data-number": number },
    tickCell("td", issues, stop, _("Select {name}", { name: number || title }), rows),
    html("td", { class: "issue-number" }, isWhole ? foldButton(first.family, number) : number),
    html("td", {}, html(link ? "a" : "span", { href: link }, isPart ? where : title), issueRemarks(issues, stop)),
    html("td", {}, isPart ? null : where, " ", html("b", {}, isWhole ? null : figure)),
    html("td", { title: levels.join(", ") }, levels.length > 1 ? _("{count:,} storeys", { count: levels.length }) : levels[0]),
    html("td", {}, statuses),
    html("td", {}, priorities.length ? priorityBadge(mostUrgent(priorities)) : null),
    html("td", {}, tallied(issues, "assignee").map(([, words]) => words).join(", ")),
    html("td", { class: issues.some(isOverdue) ? "day overdue" : "day" }, due?.due),
  );
}

/** Each value of a field, with words that say how many have it unless all do. */
function tallied(issues, field) {
  return unique(issues.map((issue) => issue[field])).filter(Boolean).map((value) => {
    const count = issues.filter((issue) => issue[field] === value).length;
    return [value, count < issues.length ? `${value} (${count})` : value];
  });
}

function toggle(set, member) {
  if (!set.delete(member)) set.add(member);
}

function foldButton(family, number) {
  const button = html("button", { class: "fold", "aria-expanded": String(board.unfolded.has(family)), "data-stop": `fold ${family}` }, number);
  button.onclick = () => (toggle(board.unfolded, family), show());
  return button;
}

/** The last comment, which opens into all of them. */
function issueRemarks(issues, stop) {
  const said = new Map(issues.flatMap(({ comments }) => comments).map((comment) => [JSON.stringify(comment), comment]));
  const comments = [...said.values()].sort((a, b) => a.date.localeCompare(b.date));
  const description = issues.length === 1 && issues[0].description ? html("p", { class: "muted" }, issues[0].description) : null;
  if (!comments.length) return description;
  const { author, words } = comments.at(-1);
  const fold = html("details", { open: board.unfolded.has(stop) ? "" : null }, html("summary", {}, `${author}: ${words}`), commentList(comments));
  fold.ontoggle = () => board.unfolded[fold.open ? "add" : "delete"](stop);
  return [description, fold];
}

function lastIssueRow(count) {
  const more = html("button", {}, _("Show more of the other {count:,}", { count: count - board.most }));
  more.onclick = () => ((board.most += ISSUES_PAGE), show());
  const content = count > board.most ? more : !count && _("No issue matches.");
  return content ? [html("tr", {}, html("td", { colspan: ISSUE_COLUMNS.length + 1, class: "muted" }, content))] : [];
}
