// Picking pinned beams in the building or on the plan.

if (new URLSearchParams(location.search).has("pick")) {
  const before = new Set(APP.pinned);
  const picked = new Set(before);
  const [count, refusal] = [html("b"), html("span", { role: "alert" })];
  const who = html("input", { placeholder: _("Your name"), "aria-label": _("Your name"), size: 12 });
  keepDraft(who, "name");
  const save = () =>
    saving(refusal, async () => {
      await ask("pins", { name: who.value, pin: [...picked].filter((id) => !before.has(id)), unpin: [...before].filter((id) => !picked.has(id)) });
      sessionStorage.flash = _("Saved and checked again.");
      location.href = "gaps";
    });
  const bar = html(
    "div", { id: "picking" }, html("span", {}, _("Click each beam that is pinned. Click again to undo.")), count, who,
    button(_("Save and check again"), save, "primary"), html("a", { class: "button", href: "gaps" }, _("Cancel")), refusal,
  );
  const tally = () => (count.textContent = counted(picked.size, "beam"));
  document.body.append(bar);
  tally();
  hooks.picked = ({ id }) => picked.has(id);
  hooks.pick = ({ id }) => {
    if (!picked.delete(id)) picked.add(id);
    bar.dataset.unsaved = "";
    tally();
    show();
  };
}
