// What every part of the page needs. Text only ever goes in as text nodes or attribute values.

const byId = (id) => document.getElementById(id);
const WORDS = JSON.parse(document.body.dataset.words);
const MESSAGES = JSON.parse(document.body.dataset.messages);
const OUTCOMES = ["fail", "warn", "unchecked", "accepted", "pass"]; // worst first
const SIGNS = { fail: "✕", warn: "!", unchecked: "?", accepted: "≈", pass: "✓" };
const VIEWS = ["building", "plan", "findings", "issues"];

// What the review app may replace. While `pick` is set, a click on a beam calls it, and opens nothing. With
// `issueActions`, issues can be ticked, and it gives the buttons for those that are. `memberActions` are a member's.
const hooks = { decisions: () => null, pick: null, picked: () => false, issueActions: null, memberActions: () => [] };

/** A message in the report's language. It must be a literal, since that is how the writer finds it. */
const _ = (message, values = {}) =>
  MESSAGES[message].replace(/\{(\w+)(:,)?\}/g, (field, name, grouped) => (grouped ? values[name].toLocaleString("en") : values[name]));

function counted(count, thing) {
  const [one, many] = {
    column: [_("1 column"), _("{count:,} columns", { count })],
    beam: [_("1 beam"), _("{count:,} beams", { count })],
    joint: [_("1 joint"), _("{count:,} joints", { count })],
    check: [_("1 check"), _("{count:,} checks", { count })],
    issue: [_("1 issue"), _("{count:,} issues", { count })],
    problem: [_("1 problem"), _("{count:,} problems", { count })],
  }[thing];
  return count === 1 ? one : many;
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) if (value != null) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child != null));
  return node;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replaces a node's children, and keeps the keyboard's place among them. */
function refill(node, children) {
  const stops = () => [...node.querySelectorAll("a, button, summary, [tabindex]")];
  const place = stops().indexOf(document.activeElement);
  node.replaceChildren(...children);
  if (place >= 0) stops()[place]?.focus({ preventScroll: true });
}

const badge = (outcome, text = WORDS[outcome]) => html("span", { class: `badge ${outcome}` }, text);
const current = (isCurrent) => (isCurrent ? "true" : null);
const withCode = (text = "") => text.split(/`([^`]+)`/).map((part, n) => (n % 2 ? html("code", {}, part) : part));
const storeyName = (level) => level || _("No storey");
const isFault = ({ outcome }) => outcome === "fail" || outcome === "warn";
const unique = (values) => [...new Set(values)];
const range = (values) => values.reduce(([low, high], one) => [Math.min(low, one), Math.max(high, one)], [Infinity, -Infinity]);

/** The largest of 1, 2 or 5 times a power of ten that is no more than `most`. */
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((step) => step * power <= most * 1.0001);
}

const unpack = (name) => inflate(byId(`pack-${name}`).textContent);

async function inflate(base64) {
  const packed = atob(base64);
  const bytes = new Uint8Array(packed.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).text();
}

// The whole state of the page is in its address, so that any state can be linked to and Back works.
function route() {
  const [view, query = ""] = location.hash.slice(1).split("?");
  return { view: VIEWS.includes(view) ? view : "summary", params: new URLSearchParams(query) };
}

function address(view, params, changes = {}) {
  const next = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) value == null ? next.delete(name) : next.set(name, value);
  return `#${view}?${next}`;
}

let data; // the findings, once unpacked

async function loadFindings(drawings) {
  data = { ...JSON.parse(await unpack("findings")), drawings };
  data.byKey = new Map();
  data.subjects.forEach((subject, number) => (subject.number = number));
  data.problems = data.problems.map((key) => ({ key, places: [] }));
  for (const group of data.groups) {
    const problem = (group.problem = data.problems[group.problem]);
    Object.assign(problem, { title: group.title, outcome: group.outcome });
    for (const place of group.places) {
      problem.places.push(place);
      place.group = group;
      place.on = data.subjects[place.subject];
      (place.on.places ??= []).push(place);
      for (const beam of new Set(place.beams)) (data.subjects[beam].places ??= []).push(place);
      data.byKey.set(place.key, place);
    }
  }
  for (const { places } of data.problems) places.sort((a, b) => a.group.rank - b.group.rank || a.on.order - b.on.order);
}

const subjectName = (subject) => subject.title;
const placeName = ({ on, direction }) =>
  direction ? _("{place}, direction {direction}", { place: subjectName(on), direction }) : subjectName(on);

/** For a list of members, where the problem says what kind they are: "C3 · B/3 · 2F · x". */
const briefName = ({ on, direction }, storey = on.level) => [on.mark, on.grid, storey, direction].filter(Boolean).join(" · ");

/** "46 columns, 2 beams", or the one place. */
function extent(places) {
  const all = [...new Set(places.map((place) => place.on))];
  if (all.length === 1) return places.length > 1 ? _("{place}, both directions", { place: subjectName(all[0]) }) : placeName(places[0]);
  const counts = ["column", "joint", "beam"].map((noun) => [all.filter((subject) => subject.noun === noun).length, noun]);
  return counts.filter(([count]) => count).map((count) => counted(...count)).join(" · ");
}
