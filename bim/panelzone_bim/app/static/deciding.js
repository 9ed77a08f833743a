// Assigning, commenting and accepting, on the report's own sheets.

let topicsShown = null;
let unsentDrafts = {};
drafts.then((known) => {
  unsentDrafts = known;
  if (document.body.dataset.ready && Object.keys(known).length && !isInUse()) show();
});

function showAgain() {
  const focused = document.activeElement.closest(".deciding");
  show();
  if (focused) document.querySelector("#open .deciding button")?.focus();
}

async function refreshDecisions() {
  const answer = await ask("decisions");
  if (answer.run !== APP.run || JSON.stringify(answer.topics) === JSON.stringify(topics)) return;
  takeDecisions(answer.topics);
  showAgain();
}

watchers.push(async (status) => {
  if (status.topics === topicsShown || !document.body.dataset.ready) return;
  await refreshDecisions();
  topicsShown = status.topics;
});

/** Shows the results as they now are, without loading the page again. `next` is a finding to go on with. */
async function refreshResults(words, next) {
  const { page, facts } = await ask("results");
  if (["round", "language", "units"].some((name) => facts[name] !== APP[name])) return afterCheck(words);
  await takeReport(new DOMParser().parseFromString(page, "text/html"));
  Object.assign(APP, facts);
  if (next && route().view === "findings") history.replaceState(null, "", address("findings", route().params, { at: next.key, show: null }));
  show();
  flash(words);
}

hooks.decisions = (place, places) => html("div", { class: "deciding" }, panelParts(place, places));

const canBeAssigned = ({ key, group }) => topicOf.has(key) || group.outcome === "warn";
const hasFault = ({ group }) => ["fail", "warn"].includes(group.status);

function panelParts(place, places) {
  const topic = topicOf.get(place.key);
  const keyed = (key, words, act) =>
    filled(button(words, () => act(place, places)), { "aria-keyshortcuts": key, title: _("Key: {key}", { key }) }, []);
  const unsent = unsentDrafts[`comment ${place.key}`];
  const buttons = [
    canBeAssigned(place) && keyed("a", _("Assign or comment"), assign),
    hasFault(place) && !place.group.waiver && keyed("x", topic?.offered ? _("Confirm the acceptance") : _("Accept"), accept),
    topic?.offered && button(_("Keep it open"), () => decline(place, places)),
    place.group.waiver && button(_("Withdraw the acceptance"), () => withdraw(place, places)),
    button(_("Add an issue"), () => addIssue(place.on), "aside"),
    unsent && html("span", { class: "muted unsent" }, _("Not sent yet: {words}", { words: unsent })),
  ];
  return [decisionsOn(place), html("p", { class: "buttons" }, buttons.filter(Boolean))].filter(Boolean);
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input:not([type=checkbox]), textarea, select, dialog")) return;
  const pressed = [...document.querySelectorAll("[aria-keyshortcuts]")].find((one) => one.offsetParent && one.ariaKeyShortcuts === event.key);
  if (pressed) event.preventDefault(), pressed.click();
});

/** A dialog whose text is kept until it is saved. `kept` gives a draft's name for each such field, and `save`
 * is given a function that drops them. */
function openKeeping(kept, title, rows, verb, save) {
  const form = openDialog(title, rows, verb, (fields) => save(fields, () => Object.values(kept).forEach(dropDraft)));
  for (const [field, name] of Object.entries(kept)) keepDraft(form.elements.namedItem(field), name);
  form.parentNode.addEventListener("close", () => drafts.then(() => Object.values(kept).some((name) => unsentDrafts[name]) && showAgain()));
}

/** The choice between this finding and its whole problem, and a function that gives the places chosen. */
function scopeOf(place, all, whole = _("The whole problem, in {count:,} places", { count: all.length })) {
  if (all.length < 2) return [html("p", {}, placeName(place)), () => [place]];
  const choice = (value, words) => html("label", {}, html("input", { type: "radio", name: "scope", value, checked: value === "one" ? "" : null }), ` ${words}`);
  const choices = html("fieldset", { "aria-label": _("Applies to") }, choice("one", _("Only {place}", { place: placeName(place) })), choice("all", whole));
  return [choices, () => (choices.querySelector(":checked").value === "all" ? all : [place])];
}

const keysOf = (places) => places.map(({ key }) => key);
const people = () => unique(topics.flatMap(({ assignee, comments }) => [assignee, ...comments.map(({ author }) => author)])).filter(Boolean);
const peopleList = () => html("datalist", { id: "people" }, people().sort().map((name) => html("option", { value: name })));
const nameInput = (value = "") => html("input", { name: "name", required: "", list: "people", autocomplete: "off", value });
const yourName = () => [labelled(_("Your name"), nameInput(localStorage.name)), peopleList()];
const nameIn = (fields) => (localStorage.name = fields.namedItem("name").value);

/** Ours, and the other tools' that are in use. */
const wordList = (words, used) => html("select", {}, unique(["", ...words.keys(), ...used]).map((word) => new Option(inWords(words, word), word)));

/** The controls for who, when and how urgent, and their rows. */
function decisionFields() {
  const fields = {
    assignee: html("input", { list: "people", autocomplete: "off" }),
    due: html("input", { type: "date", min: "2000-01-01", max: "2199-12-31" }),
    priority: wordList(PRIORITIES, topics.map(({ priority }) => priority)),
  };
  return [fields, [labelled(_("Assigned to"), fields.assignee), labelled(_("Due"), fields.due), labelled(_("Priority"), fields.priority)]];
}

/** `chosen` gives the topics as they are now, and what to ask the server for. Only fields that were touched are sent. */
function changeDialog(title, scope, draft, chosen) {
  const [fields, rows] = decisionFields();
  const shownStatus = (topic) => topic.marked || topic.plainStatus;
  fields.assignee.autofocus = true;
  fields.status = wordList(STATUSES, chosen().found.map(shownStatus).filter(Boolean));
  const touched = new Set();
  let seen;
  function look() {
    const values = (read) => unique(chosen().found.map((topic) => read(topic) ?? ""));
    seen = Object.fromEntries(Object.keys(fields).map((name) => [name, values((topic) => topic[name])]));
    const shown = { ...seen, status: values(shownStatus) };
    for (const [name, field] of Object.entries(fields)) if (!touched.has(name)) field.value = shown[name].length > 1 ? "" : shown[name][0];
    fields.assignee.placeholder = seen.assignee.length > 1 ? _("Several; leave empty to keep them") : "";
  }
  for (const [name, field] of Object.entries(fields)) field.oninput = () => touched.add(name);
  scope.onchange = look;
  look();
  // The check alone closes what it has found fixed or accepted.
  const status = chosen().found.some(({ state }) => !["fixed", "accepted"].includes(state)) ? labelled(_("Status"), fields.status) : null;
  const all = [scope, ...rows, status, labelled(_("Comment"), html("textarea", { name: "comment", rows: 3 })), ...yourName()];
  openKeeping({ comment: draft }, title, all, _("Save"), async (form, saved) => {
    const changes = Object.fromEntries([...touched].map((name) => [name, fields[name].value]).filter(([name, value]) => value || name !== "status"));
    try {
      await ask("decide", { ...chosen().asked, name: nameIn(form), comment: form.comment.value, ...changes, seen });
      saved();
    } finally {
      await refreshDecisions().then(look, () => {});
    }
    flash(_("Saved."));
  });
}

function assign(place, places) {
  const [scope, chosen] = scopeOf(place, places.filter(canBeAssigned));
  const target = () => ({ found: chosen().map(({ key }) => topicOf.get(key) ?? {}), asked: { keys: keysOf(chosen()) } });
  changeDialog(place.group.title, scope, `comment ${place.key}`, target);
}

function accept(place, places) {
  const isOffered = ({ key }) => topicOf.get(key)?.offered;
  const offered = places.filter(isOffered);
  const [scope, chosen] = isOffered(place) ? scopeOf(place, offered, allOffered(offered)) : scopeOf(place, places.filter(({ group }) => !group.waiver));
  const last = isOffered(place) ? topicOf.get(place.key).comments.at(-1) : null;
  acceptDialog(_("Accept: {title}", place.group), scope, `reason ${place.key}`, chosen, last);
}

/** `last` is the comment with which it came back marked as accepted. */
function acceptDialog(title, scope, draft, chosen, last) {
  const rows = [
    scope,
    labelled(_("Reason"), html("textarea", { name: "reason", rows: 3, required: "", autofocus: "" }, last?.words)),
    labelled(_("Accepted by"), nameInput(last?.author ?? localStorage.accepter)), peopleList(),
    html("p", { class: "muted" }, chosen().some(({ group }) => group.value && group.limit)
      ? _("Today's date and each finding's value are recorded. If a value gets worse, its acceptance lapses.")
      : _("Today's date is recorded. This finding has no value, so its acceptance holds until it is withdrawn.")),
  ];
  openKeeping({ reason: draft }, title, rows, _("Accept"), async (form, saved) => {
    localStorage.accepter = form.namedItem("name").value;
    await ask("accept", { keys: keysOf(chosen()), name: localStorage.accepter, reason: form.reason.value, basis: APP.basis });
    saved();
    await refreshResults(_("Accepted and saved."), nextAfter(chosen()) ?? listing.place);
  });
}

const allOffered = (offered) => _("All {count:,} that were marked as accepted", { count: offered.length });

function decline(place, places) {
  const offered = places.filter(({ key }) => topicOf.get(key)?.offered);
  const [scope, chosen] = scopeOf(place, offered, allOffered(offered));
  const rows = [scope, labelled(_("Comment"), html("textarea", { name: "comment", rows: 3, autofocus: "" })), ...yourName()];
  openKeeping({ comment: `comment ${place.key}` }, place.group.title, rows, _("Keep it open"), async (form, saved) => {
    await ask("decide", { keys: keysOf(chosen()), name: nameIn(form), comment: form.comment.value, decline: true });
    saved();
    await refreshDecisions();
    flash(_("Saved."));
  });
}

function withdraw(place, places) {
  const [scope, chosen] = scopeOf(place, places.filter(({ group }) => group.waiver));
  openDialog(place.group.title, [scope], _("Withdraw the acceptance"), async () => {
    await ask("withdraw", { keys: keysOf(chosen()) });
    await refreshResults(_("The acceptance was withdrawn."), place);
  });
}

/** An accepted finding leaves the list, so the meeting goes on with the one after it. */
function nextAfter(done) {
  const gone = new Set(done);
  const later = listing.entries.slice(listing.index).flatMap(({ places }) => places);
  const from = later.indexOf(listing.place) + 1;
  const isLeft = (place) => place.group.outcome !== "accepted" && !gone.has(place);
  return later.slice(from).find(isLeft) ?? later.find(isLeft);
}
