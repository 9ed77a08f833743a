// Starting the page, and keeping it in step with its address and the keyboard.

function show() {
  const { view, params } = route();
  document.body.dataset.view = view;
  for (const tab of document.querySelectorAll("[data-tab]")) tab.ariaCurrent = tab.dataset.tab === view ? "page" : null;
  // The plan and the building are two views of one choice.
  const kept = view === "plan" || view === "building" ? params : {};
  for (const tab of ["plan", "building"]) document.querySelector(`[data-tab=${tab}]`).href = address(tab, kept, { inside: null, box: null });
  if (view === "summary") showSummary();
  if (view === "building") showBuilding(params);
  if (view === "plan") showPlan(params);
  if (view === "issues") showIssues(params);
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
  if (event.target.matches("input:not([type=checkbox]), select, textarea")) {
    if (event.target.form === form && ["Escape", "Enter"].includes(event.key) && !event.isComposing) byId("detail").focus();
    return;
  }
  const { view } = route();
  const by = { ArrowRight: 1, j: 1, ArrowLeft: -1, k: -1 }[event.key];
  const member = { n: 1, p: -1 }[event.key];
  if (event.key === "/" && view === "building") {
    byId("member-search").focus();
  } else if (event.key === "/" && view === "issues") {
    issueForm.q.focus();
  } else if (event.key === "/") {
    if (view !== "findings") location.hash = "findings";
    show();
    form.q.focus();
  } else if (by && view !== "summary" && view !== "issues") {
    (view === "findings" ? stepFinding : stepStorey)(by);
  } else if (member && view === "findings") {
    stepMember(member);
  } else {
    return;
  }
  event.preventDefault();
}

/** Takes the results of a later report of the same model, and keeps the reader's place. `show` then shows them. */
async function takeReport(page) {
  for (const pack of page.querySelectorAll("[id^=pack-]")) byId(pack.id).textContent = pack.textContent;
  const [drawings, given] = await Promise.all(["drawings", "decisions"].map(async (name) => JSON.parse(await unpack(name))));
  await loadFindings(drawings);
  takeDecisions(given);
  for (const part of ["#summary", "#filters .chips"]) document.querySelector(part).replaceWith(page.querySelector(part));
  Object.assign(stored, { model: null, backdrop: null });
  listing.filter = building.looks = null;
  setUpFilters();
}

let shownEarly = null;
try {
  await loadFindings();
  takeDecisions(JSON.parse(await unpack("decisions")));
  // The building needs no drawings, which are most of a tower's report.
  if (route().view === "building") {
    show();
    shownEarly = location.hash;
    await new Promise((resume) => setTimeout(resume, 100));
  }
  data.drawings = JSON.parse(await unpack("drawings"));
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
if (location.hash !== shownEarly) show();
document.body.dataset.ready = "true";
