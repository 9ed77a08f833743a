// What colour a member or a joint gets, in the building and on the plan.

const OUTCOME_COLOURS = { fail: "#dc2f2f", warn: "#f5a623", unchecked: "#b3a7e8", accepted: "#4fb0cf", pass: "#8fd3a8", none: "#dfe3e8", picked: "#2a74d1" };
const PRIORITY_COLOURS = ["#7a0c1e", "#e8442a", "#f7c37b", "#fbeec1"];
const PERSON_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c510a", "#7b3fbf", "#b5c400", "#00575e", "#ff8f80"];
// A band of failures holds the ratios up to its bound. Those that pass are kept apart by their outcome, not by rounding.
const PASSING_BANDS = [[0.8, _("Ratio up to 0.8"), "#5aa9d6"], [Infinity, "0.8 – 1", "#b5dcc0"]];
const FAILING_BANDS = [
  [1.1, "1 – 1.1", "#fff3a0"], [1.5, "1.1 – 1.5", "#fdd866"], [2, "1.5 – 2", "#fdb04a"], [3, "2 – 3", "#f0702f"], [998, _("Over 3"), "#b3122e"],
  [Infinity, _("None provided, or far beyond"), "#5a1070"],
];

/** A paint has the words and the colour of an entry in the key, and its place there. One that several share has `stripes`. */
const outcomePaint = (outcome, problem) => ({
  outcome, colour: OUTCOME_COLOURS[outcome], order: 100 + [...OUTCOMES, "none"].indexOf(outcome),
  words: WORDS[outcome] ?? (problem ? _("Not in this problem") : _("No rule applies")),
});

// Each takes a subject's places, worst first, and its open issues. It gives nothing if the outcome says it all.
const PAINTERS = new Map(Object.entries({
  ratio(places) {
    const { outcome } = places[0]?.group ?? {};
    const ratios = places.filter(({ group }) => group.outcome === outcome && group.usage !== null).map(({ group }) => group.usage);
    if (outcome === "warn") return { ...outcomePaint(outcome), colour: "#9c8468" }; // the usual amber is one of the bands
    // A member that is only partly checked must not get the colour of one that passes.
    if (!ratios.length || !["fail", "pass"].includes(outcome)) return null;
    const bands = outcome === "fail" ? FAILING_BANDS : PASSING_BANDS;
    const band = bands.findIndex(([bound]) => range(ratios)[1] <= bound);
    return { words: bands[band][1], colour: bands[band][2], order: (outcome === "fail" ? 10 : 20) - band };
  },
  priority(places, issues) {
    const priorities = issues.map(({ priority }) => priority).filter(Boolean);
    if (!priorities.length) return null;
    const priority = mostUrgent(priorities);
    return { words: inWords(PRIORITIES, priority), colour: PRIORITY_COLOURS[Math.floor(urgency(priority))], order: urgency(priority) };
  },
  person(places, issues, people) {
    const stripes = unique(issues.map(({ assignee }) => people.indexOf(assignee)))
      .map((n) => (n < 0 ? { words: _("Nobody"), colour: "#f3c9c9", order: 99 } : { words: people[n], colour: PERSON_COLOURS[n % PERSON_COLOURS.length], order: n / people.length }))
      .sort((a, b) => a.order - b.order);
    return stripes.length ? { ...stripes[0], stripes } : null;
  },
}));

/** A function that gives a subject's paint, by the `colour` in the address, in one problem or in all. */
function painterFor(colour, problem) {
  const painter = !hooks.pick && PAINTERS.get(colour);
  if (!painter) return (subject) => outcomePaint(shownAs(subject, problem), problem);
  const open = allIssues().filter(({ isClosed }) => !isClosed);
  const people = unique(open.map(({ assignee }) => assignee)).filter(Boolean).sort();
  const issueAt = new Map(open.flatMap((issue) => issue.places.map((place) => [place, issue])));
  const own = problem ? [] : open.filter(({ on }) => on);
  const paints = new Map(data.subjects.map((subject) => {
    const places = (subject.places ?? []).filter(({ group }) => !problem || group.problem === problem);
    const issues = [...places.map((place) => issueAt.get(place)).filter(Boolean), ...own.filter(({ on }) => on === subject)];
    const rest = colour === "ratio" || !places.length ? outcomePaint(outcomeOf(subject, problem), problem) : { ...outcomePaint("none"), words: _("No open issue") };
    return [subject, painter(places, issues, people) ?? rest];
  }));
  return (subject) => paints.get(subject);
}

const stripesOf = (paint) => paint.stripes ?? [paint];

/** Where nearly everything fails, the worst result tells nothing. */
const usualColour = () => (worstOf(data.subjects).outcome === "fail" && worstOf(data.subjects).count > 0.9 * data.subjects.length ? "ratio" : "result");

/** The key, with how many members and joints have each colour. */
function swatches(subjects, paint) {
  const entries = new Map();
  for (const one of subjects.map(paint).flatMap(stripesOf)) entries.set(one.words, { ...one, count: (entries.get(one.words)?.count ?? 0) + 1 });
  return [...entries.values()].sort((a, b) => a.order - b.order).map(({ words, colour, count }) =>
    html("span", { class: "swatch" }, html("i", { style: `background: ${colour}` }), words, " ", html("span", { class: "muted" }, `(${count.toLocaleString("en")})`)));
}
