// Starting the page, and keeping it in step with its address and the keyboard.

function show() {
  const { view, params } = route();
  document.body.dataset.view = view;
  for (const tab of document.querySelectorAll("[data-tab]")) tab.ariaCurrent = tab.dataset.tab === view ? "page" : null;
  if (view === "plan") showPlan(params);
  if (view === "findings") showFindings(params);
  else showInSpace(null, null);
}

/** For small moves, which should not fill the history. */
function replaceAddress(hash) {
  history.replaceState(null, "", hash);
  show();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("dialog")) return;
  if (event.target.matches("input[type=search], select")) {
    if (["Escape", "Enter"].includes(event.key) && !event.isComposing) byId("detail").focus();
    return;
  }
  const { view } = route();
  const by = { ArrowRight: 1, j: 1, ArrowLeft: -1, k: -1 }[event.key];
  if (event.key === "/") {
    if (view !== "findings") location.hash = "findings";
    show();
    form.q.focus();
  } else if (by && view !== "summary") {
    (view === "plan" ? stepStorey : stepFinding)(by);
  } else {
    return;
  }
  event.preventDefault();
}

try {
  await loadFindings();
  takeDecisions(JSON.parse(await unpack("decisions")));
} catch (error) {
  byId("broken").hidden = false;
  throw error;
}
setUpFilters();
setUpPrinting();
byId("previous").onclick = () => stepFinding(-1);
byId("next").onclick = () => stepFinding(1);
addEventListener("hashchange", show);
addEventListener("keydown", onKey);
show();
document.body.dataset.ready = "true";
