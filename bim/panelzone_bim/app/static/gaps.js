// The forms that fill the model's gaps.

const controls = [...document.querySelectorAll(".answers [name]")];
const pins = [...document.querySelectorAll("#pins input")];
for (const pin of pins) pin.indeterminate = "some" in pin.dataset;

/** The words of a choice stand for its value. */
const answerOf = (control) => [...(control.list?.options ?? [])].find((option) => option.value === control.value)?.dataset.means ?? control.value;
const pinned = (checked) => pins.filter((pin) => "unsaved" in pin.dataset && pin.checked === checked).flatMap((pin) => JSON.parse(pin.dataset.ids));

/** Any button saves every form, so that nothing typed in another is lost. */
async function saveAll() {
  const changed = controls.filter((control) => answerOf(control) !== control.dataset.was);
  if (changed.length) await ask("answers", { answers: Object.fromEntries(changed.map((one) => [one.name, [answerOf(one), one.dataset.was]])) });
  if (pins.some((pin) => "unsaved" in pin.dataset)) await ask("pins", { pin: pinned(true), unpin: pinned(false) });
  sessionStorage.unchecked = byId("coverage")?.dataset.unchecked ?? 0;
  history.scrollRestoration = "manual";
  await afterCheck(_("Saved and checked again."));
}

addEventListener("input", ({ target }) => target.form && target.toggleAttribute("data-unsaved", true));
addEventListener("submit", (event) => {
  event.preventDefault();
  saving(event.target.querySelector("[role=alert]"), saveAll);
});

const gained = sessionStorage.unchecked - byId("coverage")?.dataset.unchecked;
if (gained > 0) flash(_("Saved. Newly made: {checks}.", { checks: counted(gained, "check") }));
delete sessionStorage.unchecked;
