// Dropping files in, and choosing which are checked.

const ticks = [...document.querySelectorAll("#files input")];
const refused = byId("refused");
const ANOTHER_PART = "/"; // no file has this name

function send(file) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest(); // fetch cannot tell how far an upload has got
    const stage = _("Adding {name}", { name: file.name });
    tellProgress(stage);
    request.open("PUT", `upload?${new URLSearchParams({ name: file.name })}`);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => tellProgress(stage, loaded < total ? loaded / total : null);
    request.onloadend = () => resolve(request.response ?? { error: _("{name} could not be sent. It may be a folder, or over 2 GB.", { name: file.name }) });
    request.send(file);
  });
}

/** The file in use whose name starts most like this one's, if any does. */
function likeliest(name, others) {
  const shared = (other) => [...other].findIndex((letter, at) => letter !== [...name][at]);
  return others.filter((other) => shared(other) >= Math.min(3, other.lastIndexOf("."))).sort((a, b) => shared(b) - shared(a))[0];
}

async function add(files) {
  if (held || !files.length) return;
  held++;
  const isIssues = (file) => /\.bcf(zip)?$/i.test(file.name);
  const answers = [];
  for (const file of [...files].sort((a, b) => isIssues(b) - isIssues(a))) answers.push(await send(file));
  held--;
  tell("");
  const errors = answers.map(({ error }) => error).filter(Boolean);
  showRefusals(errors);
  const inUse = ticks.filter((tick) => tick.defaultChecked);
  const arrived = answers.filter(({ kind, name }) => ["model", "schedule", "forces", "analysis"].includes(kind) && !inUse.some((tick) => tick.value === name));
  const rivals = (kind) => inUse.filter((tick) => tick.dataset.kind === kind).map((tick) => tick.value);

  async function use(choice = () => "") {
    const instead = Object.fromEntries(arrived.filter(choice).map((file) => [choice(file), file.name]));
    await ask("use", { instead, add: arrived.map(({ name }) => name) });
    sessionStorage.refused = JSON.stringify(errors);
    await afterCheck(answers.some(({ kind }) => kind === "issues") ? _("The issues were merged with this project's.") : "");
  }

  const doubtful = arrived.filter(({ kind }) => rivals(kind).length);
  if (!doubtful.length) return void (errors.length < answers.length && saving(refused, use));
  const taken = new Set();
  const menus = new Map(doubtful.map((file) => {
    const menu = html("select", { required: "" }, new Option("", ""), rivals(file.kind).map((name) => new Option(_("It replaces {name}", { name }), name)), new Option(_("It is another part, to check with the rest"), ANOTHER_PART));
    menu.value = likeliest(file.name, rivals(file.kind).filter((name) => !taken.has(name))) ?? "";
    taken.add(menu.value);
    return [file, menu];
  }));
  const replaced = (file) => (menus.get(file)?.value === ANOTHER_PART ? "" : menus.get(file)?.value);
  const about = html("p", { class: "muted" }, _("Replacing a model starts the next round. The earlier file is kept."));
  openDialog(_("Is this the next revision?"), [...[...menus].map(([file, menu]) => labelled(file.name, menu)), about], _("Check"), () => use(replaced));
}

const showRefusals = (errors) => refused.replaceChildren(...errors.map((error) => html("p", {}, withCode(error))));
if (APP.run) showRefusals(JSON.parse(sessionStorage.refused ?? "[]")), delete sessionStorage.refused;

byId("choose").onclick = () => byId("chosen").click();
byId("chosen").onchange = ({ target }) => add([...target.files]).then(() => (target.value = ""));
addEventListener("dragover", () => byId("drop").classList.add("over"));
for (const name of ["dragleave", "drop"]) addEventListener(name, () => byId("drop").classList.remove("over"));
addEventListener("drop", (event) => add([...event.dataTransfer.files]));

const changedTicks = (checked) => ticks.filter((tick) => tick.checked === checked && tick.defaultChecked !== checked).map((tick) => tick.value);
for (const tick of ticks) {
  tick.onchange = () => {
    byId("use").hidden = ticks.every((one) => one.checked === one.defaultChecked);
    byId("use").toggleAttribute("data-unsaved", !byId("use").hidden);
  };
}
byId("use")?.addEventListener("click", () =>
  saving(refused, () => ask("use", { add: changedTicks(true), remove: changedTicks(false) }).then(() => afterCheck())),
);

const act = (path, body, words) => saving(refused, () => ask(path, body).then(() => afterCheck(words)));
byId("go-back")?.addEventListener("click", () => act("go-back", {}));
byId("other-building")?.addEventListener("click", () => act("other-building", { run: APP.run }));
for (const remove of document.querySelectorAll("[data-remove]")) {
  const name = remove.dataset.remove;
  remove.onclick = () => act("remove", { name }, _("{name} is off the list. The file is still in the folder: drop it here to use it again.", { name }));
}
