// Assigning, commenting and accepting, on the report's own sheets.

let topicsShown = null;

async function refreshDecisions() {
  const { topics } = await ask("decisions");
  const told = () => JSON.stringify([...topicOf.values()]);
  const [before, focused] = [told(), document.activeElement.closest(".deciding")];
  takeDecisions(topics);
  if (told() === before) return;
  show();
  if (focused) document.querySelector("#open .deciding button")?.focus();
}

watchers.push(async ({ topics }) => {
  if (topics === topicsShown || !document.body.dataset.ready) return;
  await refreshDecisions();
  topicsShown = topics;
});

hooks.decisions = (place, places) =>
  ["fail", "warn"].includes(place.group.status) ? html("div", { class: "deciding" }, panelParts(place, places)) : decisionsOn(place);

const canBeAssigned = ({ key, group }) => topicOf.has(key) || group.outcome === "warn";

function panelParts(place, places) {
  const topic = topicOf.get(place.key);
  const keyed = (key, words, act) =>
    filled(button(words, () => act(place, places)), { "aria-keyshortcuts": key, title: _("Key: {key}", { key }) }, []);
  const buttons = [
    canBeAssigned(place) && keyed("a", _("Assign or comment"), assign),
    !place.group.waiver && keyed("x", topic?.offered ? _("Confirm the acceptance") : _("Accept"), accept),
    topic?.offered && button(_("Keep it open"), () => decline(place, places)),
    place.group.waiver && button(_("Withdraw the acceptance"), () => withdraw(place, places)),
  ];
  return [decisionsOn(place), html("p", { class: "buttons" }, buttons.filter(Boolean))].filter(Boolean);
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, textarea, select, dialog")) return;
  const pressed = [...document.querySelectorAll(".deciding [aria-keyshortcuts]")].find((one) => one.offsetParent && one.ariaKeyShortcuts === event.key);
  if (pressed) event.preventDefault(), pressed.click();
});

/** The choice between this finding and its whole problem, and a function that gives the places chosen. */
function scopeOf(place, all, whole = _("The whole problem, in {count:,} places", { count: all.length })) {
  if (all.length < 2) return [html("p", {}, placeName(place)), () => [place]];
  const choice = (value, words) => html("label", {}, html("input", { type: "radio", name: "scope", value, checked: value === "one" ? "" : null }), ` ${words}`);
  const choices = html("fieldset", { "aria-label": _("Applies to") }, choice("one", _("Only {place}", { place: placeName(place) })), choice("all", whole));
  return [choices, () => (choices.querySelector(":checked").value === "all" ? all : [place])];
}

const keysOf = (places) => places.map(({ key }) => key);
const people = () => [...new Set([...topicOf.values()].flatMap(({ assignee, comments }) => [assignee, ...comments.map(({ author }) => author)]))].filter(Boolean);
const peopleList = () => html("datalist", { id: "people" }, people().sort().map((name) => html("option", { value: name })));
const nameInput = (value = "") => html("input", { name: "name", required: "", list: "people", autocomplete: "off", value });

function assign(place, places) {
  const [scope, chosen] = scopeOf(place, places.filter(canBeAssigned));
  const priorities = { "": "", ...Object.fromEntries([...topicOf.values()].map(({ priority }) => [priority, priority])), ...APP.priorities };
  const order = [...new Set(["", ...Object.keys(APP.priorities), ...Object.keys(priorities)])];
  const fields = {
    assignee: html("input", { list: "people", autocomplete: "off", autofocus: "" }),
    due: html("input", { type: "date", min: "2000-01-01", max: "2199-12-31" }),
    priority: html("select", {}, order.map((word) => new Option(priorities[word], word))),
  };
  const touched = new Set();
  let seen;
  function look() {
    seen = Object.fromEntries(Object.keys(fields).map((name) => [name, distinct(chosen(), name)]));
    for (const [name, field] of Object.entries(fields)) if (!touched.has(name)) field.value = seen[name].length > 1 ? "" : seen[name][0];
    fields.assignee.placeholder = seen.assignee.length > 1 ? _("Several; leave empty to keep them") : "";
  }
  for (const [name, field] of Object.entries(fields)) field.oninput = () => touched.add(name);
  scope.onchange = look;
  look();
  const rows = [
    scope, labelled(_("Assigned to"), fields.assignee), labelled(_("Due"), fields.due), labelled(_("Priority"), fields.priority),
    labelled(_("Comment"), html("textarea", { name: "comment", rows: 3 })), labelled(_("Your name"), nameInput(localStorage.name)), peopleList(),
  ];
  openDialog(place.group.title, rows, _("Save"), async (form) => {
    const changes = Object.fromEntries([...touched].map((name) => [name, fields[name].value]));
    localStorage.name = form.namedItem("name").value;
    try {
      await ask("decide", { keys: keysOf(chosen()), name: localStorage.name, comment: form.comment.value, ...changes, seen });
    } finally {
      await refreshDecisions().then(look, () => {});
    }
    flash(_("Saved."));
  });
}

function accept(place, places) {
  const isOffered = ({ key }) => topicOf.get(key)?.offered;
  const offered = places.filter(isOffered);
  const [scope, chosen] = isOffered(place) ? scopeOf(place, offered, allOffered(offered)) : scopeOf(place, places.filter(({ group }) => !group.waiver));
  const last = isOffered(place) ? topicOf.get(place.key).comments.at(-1) : null;
  const rows = [
    scope,
    labelled(_("Reason"), html("textarea", { name: "reason", rows: 3, required: "", autofocus: "" }, last?.words)),
    labelled(_("Accepted by"), nameInput(last?.author ?? localStorage.accepter)), peopleList(),
    html("p", { class: "muted" }, place.group.value && place.group.limit
      ? _("Today's date and each finding's value are recorded. If a value gets worse, its acceptance lapses.")
      : _("Today's date is recorded. This finding has no value, so its acceptance holds until it is withdrawn.")),
  ];
  openDialog(_("Accept: {title}", place.group), rows, _("Accept"), async (form) => {
    localStorage.accepter = form.namedItem("name").value;
    await ask("accept", { keys: keysOf(chosen()), name: localStorage.accepter, reason: form.reason.value, basis: APP.basis });
    await goOnAt(nextAfter(chosen()) ?? place, _("Accepted and saved."));
  });
}

const allOffered = (offered) => _("All {count:,} that were marked as accepted", { count: offered.length });

function decline(place, places) {
  const offered = places.filter(({ key }) => topicOf.get(key)?.offered);
  const [scope, chosen] = scopeOf(place, offered, allOffered(offered));
  const rows = [scope, labelled(_("Comment"), html("textarea", { name: "comment", rows: 3, autofocus: "" })), labelled(_("Your name"), nameInput(localStorage.name))];
  openDialog(place.group.title, rows, _("Keep it open"), async (form) => {
    localStorage.name = form.namedItem("name").value;
    await ask("decide", { keys: keysOf(chosen()), name: localStorage.name, comment: form.comment.value, decline: true });
    await refreshDecisions();
    flash(_("Saved."));
  });
}

function withdraw(place, places) {
  const [scope, chosen] = scopeOf(place, places.filter(({ group }) => group.waiver));
  openDialog(place.group.title, [scope], _("Withdraw the acceptance"), async () => {
    await ask("withdraw", { keys: keysOf(chosen()) });
    await goOnAt(place, _("The acceptance was withdrawn."));
  });
}

/** An accepted finding leaves the list, so the meeting goes on with the one after it. */
function nextAfter(done) {
  return listing.entries.slice(listing.index).flatMap(({ places }) => places).find((place) => place.group.outcome !== "accepted" && !done.includes(place));
}

function goOnAt(place, words) {
  history.replaceState(null, "", address("findings", route().params, { at: place.key, show: null }));
  return afterCheck(words);
}
