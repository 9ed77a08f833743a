// The forms that fill the model's gaps.

const controls = [...document.querySelectorAll(".answers [name]")];
const pins = [...document.querySelectorAll("#pins input")];
for (const pin of pins) pin.indeterminate = "some" in pin.dataset;

/** The words of a choice stand for its value. */
const answerOf = (control) => [...(control.list?.options ?? [])].find((option) => option.value === control.value)?.dataset.means ?? control.value;
const pinned = (checked) => pins.filter((pin) => "unsaved" in pin.dataset && pin.checked === checked).flatMap((pin) => JSON.parse(pin.dataset.ids));

/** Any button saves every form, so that nothing typed in another is lost. */
async function saveAll(name) {
  const changed = controls.filter((control) => answerOf(control) !== control.dataset.was);
  await sending;
  if (changed.length) await ask("answers", { name, answers: Object.fromEntries(changed.map((one) => [one.name, [answerOf(one), one.dataset.was]])) });
  for (const control of changed) control.dataset.was = answerOf(control);
  if (pins.some((pin) => "unsaved" in pin.dataset)) await ask("pins", { name, pin: pinned(true), unpin: pinned(false) });
  for (const control of document.querySelectorAll("[data-unsaved]")) dropDraft(control.name);
  await sending;
  sessionStorage.unchecked = byId("coverage")?.dataset.unchecked ?? 0;
  history.scrollRestoration = "manual";
  await afterCheck(_("Saved and checked again."));
}

function markUnsaved(control) {
  const isUnsaved = pins.includes(control) || answerOf(control) !== control.dataset.was;
  control.toggleAttribute("data-unsaved", isUnsaved);
  control.form.querySelector(".unsaved").hidden = !control.form.querySelector("[data-unsaved]");
  if (!isUnsaved) dropDraft(control.name);
}

for (const control of [...controls, ...pins]) {
  keepDraft(control, control.name).then((isRestored) => {
    if (!isRestored) return;
    control.indeterminate = false;
    markUnsaved(control);
    for (let fold = control; (fold = fold.parentNode.closest("details")); ) fold.open = true;
  });
  control.addEventListener("input", () => markUnsaved(control));
}

const names = [...document.querySelectorAll(".who")];
for (const name of names) {
  keepDraft(name, "name");
  name.oninput = () => names.forEach((other) => other === name || (other.value = name.value));
}
addEventListener("submit", (event) => {
  event.preventDefault();
  saving(event.target.querySelector("[role=alert]"), () => saveAll(names[0].value));
});

const gained = sessionStorage.unchecked - byId("coverage")?.dataset.unchecked;
if (gained > 0) flash(_("Saved. Newly made: {checks}.", { checks: counted(gained, "check") }));
delete sessionStorage.unchecked;
