// Which findings are listed.

const form = byId("filters");
const chips = () => [...form.querySelectorAll("[name=show]")];

/** Gives a list these choices after its first, as pairs of a value and its words. One that is open is left alone. */
function offer(select, choices) {
  const told = JSON.stringify(choices);
  if (told !== select.told) select.replaceChildren(select[0], ...choices.map(([value, words]) => new Option(words, value)));
  select.told = told;
}

function setUpFilters() {
  offer(form.rule, unique(data.groups.map((group) => group.rule)).sort().map((id) => [id, `${data.ruleNames[id]} · ${id}`]));
  offer(form.storey, data.levels.filter(Boolean).map((level) => [level, level]));
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = ({ target }) => {
    let value = target.value || null;
    if (target.name === "show") value = chips().filter((chip) => chip.checked).map((chip) => chip.value).join();
    if (target.name === "draft" && !target.checked) value = null;
    replaceAddress(address("findings", route().params, { [target.name]: value, at: null }));
  };
  byId("narrowed").onclick = () => {
    location.hash = address("findings", route().params, { subject: null, remedy: null });
  };
}

/** Until told otherwise: what needs attention, or everything when looking for something in particular. */
function shownOutcomes(params) {
  const asked = params.get("show");
  if (asked !== null && asked !== "all") return asked.split(",");
  const faults = ["fail", "warn"];
  const linked = data.byKey.get(params.get("at"))?.group ?? data.groups[0];
  const particular = ["q", "rule", "subject", "draft", "round"].some((name) => params.get(name));
  return asked || particular || !faults.includes(linked?.outcome) ? OUTCOMES : faults;
}

function showFilters(params) {
  const outcomes = shownOutcomes(params);
  for (const chip of chips()) chip.checked = outcomes.includes(chip.value);
  for (const name of ["q", "rule", "storey", "round"]) {
    const value = params.get(name) ?? "";
    if (form[name] && form[name].value !== value) form[name].value = value;
  }
  if (form.draft) form.draft.checked = params.has("draft");
  const subject = data.subjects[params.get("subject")];
  const narrowed = subject ? subjectName(subject) : params.get("remedy");
  Object.assign(byId("narrowed"), { hidden: !narrowed, textContent: narrowed });
}

/** The problems that match, each with those of its places that do. */
function matching(params) {
  const outcomes = shownOutcomes(params);
  const words = searchWords(params.get("q") ?? "");
  const asked = Object.fromEntries(params);
  const is = (name, value) => !asked[name] || asked[name] === String(value);
  const matches = ({ group, on, subject, round, beams }) =>
    is("rule", group.rule) && is("remedy", group.fix) && (!asked.draft || group.changed) && is("round", round) &&
    is("storey", on.level) && [subject, ...(beams ?? [])].some((number) => is("subject", number)) &&
    words.every((word) => groupText(group).includes(word) || subjectText(on).includes(word));
  return data.problems
    .filter(({ outcome }) => outcomes.includes(outcome))
    .map((problem) => ({ problem, places: problem.places.filter(matches) }))
    .filter(({ places }) => places.length);
}

// A Chinese keyboard may type full-width letters and digits.
const folded = (text) => text.normalize("NFKC").toLowerCase();
const searchWords = (query) => folded(query).split(/\s+/).filter(Boolean);
const groupText = (group) =>
  (group.text ??= folded([group.rule, group.title, group.message, group.fix, group.clause].join(" ")));
const subjectText = (subject) => (subject.text ??= folded(`${subjectName(subject)} ${subject.name} ${subject.id}`));
