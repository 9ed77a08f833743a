// A failure's proposed change, under the decisions on its sheet.

const decisionsAlone = hooks.decisions;
const proposalsSeen = new Map(); // so that a sheet which is drawn again does not flicker
const seenAs = ({ key }) => `${APP.run} ${key}`;

hooks.decisions = (place, places) => {
  const decisions = decisionsAlone(place, places);
  if (place.group.outcome !== "fail") return decisions;
  const panel = html("section", { class: "proposal" });
  if (proposalsSeen.has(seenAs(place))) showProposal(panel, proposalsSeen.get(seenAs(place)), place, places);
  setTimeout(() => followProposal(panel, place, places));
  return html("div", {}, decisions, panel);
};

async function followProposal(panel, place, places, start = "") {
  try {
    while (panel.isConnected) {
      const found = await ask(`proposal?${new URLSearchParams({ key: place.key, start })}`);
      const isShown = panel.childElementCount && JSON.stringify(found) === JSON.stringify(proposalsSeen.get(seenAs(place)));
      if (!isShown) showProposal(panel, found, place, places);
      if (!found.stage) return void proposalsSeen.set(seenAs(place), found);
    }
  } catch (error) {
    showProposal(panel, { left: error.message }, place, places);
  }
}

function showProposal(panel, found, place, places) {
  const heading = (...more) => html("h2", {}, _("Proposed change"), " ", ...more);
  panel.classList.toggle("waiting", Boolean(found.stage));
  if (found.stage) return panel.replaceChildren(heading(html("span", { class: "muted" }, found.stage), " ", html("progress", { value: found.share, "aria-label": found.stage })));
  if (found.waits) {
    const start = button(_("Find changes for the whole model"), () => followProposal(panel, place, places, "1"));
    return panel.replaceChildren(heading(), html("p", { class: "buttons" }, start, " ", html("span", { class: "muted" }, _("This can take minutes."))));
  }
  if (found.left) return panel.replaceChildren(heading(), html("p", {}, withCode(found.left)));
  const figures = [_("Before"), _("After, with new or moved bars in green")].map((caption, side) => {
    const drawing = new DOMParser().parseFromString(found.drawings[side], "image/svg+xml").documentElement;
    return html("figure", {}, html("figcaption", {}, caption), filled(drawing, { role: "img", "aria-label": caption }, []));
  });
  const words = html(
    "div", {},
    heading(html("span", { class: "pill picked" }, found.weight)),
    html("p", {}, html("b", {}, found.whose)),
    html("ul", {}, found.steps.map((step) => html("li", {}, step))),
    html("p", {}, found.clears.map((title) => badge("pass", title)), found.warnings.map((title) => badge("warn", _("New warning: {title}", { title })))),
    found.notes.map((note) => html("p", { class: "muted" }, withCode(note))),
    html("p", { class: "buttons" }, button(_("Adopt"), () => adopt(panel, found, place, places), found.adopted ? null : "primary"),
      found.adopted ? badge("accepted", _("Adopted: {who}", { who: found.adopted })) : null),
  );
  refill(panel, [words, ...figures]);
}

function adopt(panel, found, place, places) {
  const failing = places.filter(({ group }) => group.outcome === "fail");
  const choice = (value, words) => html("label", {}, html("input", { type: "radio", name: "scope", value, checked: value === "one" ? "" : null }), ` ${words}`);
  const whole = failing.length > 1 ? choice("all", _("Every change for this problem, in {count:,} places", { count: failing.length })) : null;
  const rows = [
    html("fieldset", { "aria-label": _("Applies to") }, choice("one", found.whose), whole),
    labelled(_("Your name"), html("input", { name: "name", required: "", autocomplete: "off", autofocus: "", value: localStorage.name })),
    html("p", { class: "muted" }, _("The change goes into the minutes and the BCF topics. They stay open until a revised model passes.")),
  ];
  openDialog(_("Adopt the proposed change"), rows, _("Adopt"), async (form) => {
    localStorage.name = form.namedItem("name").value;
    const keys = (form.scope.value === "all" ? failing : [place]).map(({ key }) => key);
    await ask("adopt", { keys, name: localStorage.name, run: APP.run });
    proposalsSeen.clear();
    await followProposal(panel, place, places);
    flash(_("Saved."));
  });
}
