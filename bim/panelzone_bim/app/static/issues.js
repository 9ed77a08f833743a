// Changing many issues at once, and opening one's own.

hooks.issueActions = (ticked) => {
  const failing = ticked.flatMap(({ places }) => places).filter(({ group }) => isFault(group));
  const action = (key, words, act, isPossible) =>
    filled(button(words, act), { "aria-keyshortcuts": key, title: _("Key: {key}", { key }), disabled: isPossible ? null : "" }, []);
  return [
    html("span", { class: "muted" }, ticked.length ? _("{count:,} selected", { count: ticked.length }) : _("Tick issues to change them")),
    action("a", _("Assign or comment"), () => changeIssues(ticked), ticked.length),
    action("x", _("Accept"), () => acceptDialog(_("Accept: {title}", { title: counted(failing.length, "check") }), tickedNote(ticked.filter(({ places }) => places.some(({ group }) => isFault(group)))), "reason", () => failing), failing.length),
    button(_("Add an issue"), () => addIssue(), "primary"),
  ];
};

hooks.memberActions = (subject) => [button(_("Add an issue"), () => addIssue(subject))];

function tickedNote(issues) {
  const line = (all) => html("li", {}, `${numberName(all[0].number?.slice(0, all.length > 1 ? 1 : 2))} ${all[0].title}`, all.length > 1 ? ` (${all.length})` : null);
  return html("ul", { class: "ticked" }, byProblem(issues).map(line));
}

function changeIssues(ticked) {
  const guids = new Set(ticked.map(({ topic }) => topic));
  const target = () => ({ found: topics.filter(({ topic }) => guids.has(topic)), asked: { topics: [...guids] } });
  changeDialog(counted(ticked.length, "issue"), tickedNote(ticked), "comment", target);
}

function addIssue(subject) {
  const [fields, rows] = decisionFields();
  fields.priority.value = "Normal";
  const all = data.subjects.toSorted((a, b) => a.order - b.order);
  const member = html("select", { required: "" }, new Option("", ""), all.map((one) => new Option(subjectName(one), one.number)));
  const narrowing = html("input", { type: "search", placeholder: _("Type a mark, a grid or a storey"), autocomplete: "off" });
  narrowing.oninput = () => {
    const found = all.filter((one) => searchWords(narrowing.value).every((word) => subjectText(one).includes(word)));
    offer(member, found.map((one) => [one.number, subjectName(one)]));
    member.value = found.length === 1 ? found[0].number : "";
  };
  member.value = subject?.number ?? "";
  const form = [
    subject ? null : labelled(_("Search"), narrowing), labelled(_("Member or joint"), member),
    labelled(_("Title"), html("input", { name: "title", required: "", autocomplete: "off", autofocus: subject ? "" : null })),
    labelled(_("Description"), html("textarea", { name: "description", rows: 3 })), ...rows, ...yourName(),
  ];
  openKeeping({ title: "issue title", description: "issue description" }, _("Add an issue"), form, _("Save"), async (typed, saved) => {
    const given = Object.fromEntries([...Object.entries(fields), ...["title", "description"].map((name) => [name, typed.namedItem(name)])].map(([name, { value }]) => [name, value]));
    const { number } = await ask("open-issue", { ...given, subject: Number(member.value), run: APP.run, name: nameIn(typed) });
    saved();
    await refreshDecisions();
    flash(_("Saved as {number}.", { number }));
  });
}
