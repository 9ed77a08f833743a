// The building in 3D. Each member is a block of its overall size, and only the one that is looked inside gets its bars.

const BLOCK_FACES = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
const JOINT_SWELL = 90; // mm, so that a joint stands out from its column and can be clicked
const ROUND_SIDES = 12;
const MOST_OUTLINED = 600; // more blocks than this are too small for their edges to help
const building = { stage: new Stage(_("The building in 3D")), shown: [], grid: [], chosen: null, pointed: null, framed: null, drawing: null };

function blockOf({ noun, size: [width, depth], length }) {
  const box = [[-width / 2, -depth / 2, 0], [width / 2, depth / 2, length]];
  return noun === "joint" ? grown(box, [JOINT_SWELL, JOINT_SWELL, JOINT_SWELL]) : box;
}

const blockCorners = (subject) => (subject.corners ??= cornersOf(blockOf(subject)).map((corner) => toWorld(subject, corner)));

const cutAround = (subject) => grown(blockOf(subject), subject.noun === "joint" ? [300, 300, 300] : [60, 60, 300]);

/** Of the part between two shares of its length. */
function blockFaces(subject, from, to) {
  const [low, high] = blockOf(subject);
  const box = [[low, from], [high, to]].map(([corner, share]) => corner.with(2, low[2] + share * (high[2] - low[2])));
  const corners = cornersOf(box).map((corner) => toWorld(subject, corner));
  if (!subject.round) return BLOCK_FACES.map((face) => face.map((n) => corners[n]));
  const around = (z, angle) => toWorld(subject, [box[1][0] * Math.cos(angle), box[1][1] * Math.sin(angle), z]);
  const [foot, head] = box.map(([, , z]) => Array.from({ length: ROUND_SIDES }, (_, n) => around(z, (2 * Math.PI * n) / ROUND_SIDES)));
  return [foot, head, ...foot.map((point, n) => [foot.at(n - 1), point, head[n], head.at(n - 1)])];
}

async function showBuilding(params) {
  const { level, problem, paint, subject } = showSite("building", params);
  const inside = Boolean(subject) && params.has("inside") && !hooks.pick;
  const shown = inside ? [subject] : level === null ? data.subjects : subjectsAt(level);
  Object.assign(building, { shown, chosen: shown.includes(subject) ? subject : null, pointed: null, drawing: params });
  showMemberPanel(params, level === null ? data.subjects : subjectsAt(level), problem, paint, subject);
  const { stage } = building;
  const holder = byId("building-stage");
  if (!shown.length) return holder.replaceChildren(html("p", { class: "muted absent" }, _("No columns or beams were found")));
  if (!stage.start()) return holder.replaceChildren(noWebgl());
  if (!holder.contains(stage.node)) holder.replaceChildren(stage.node);
  // Choosing a member moves only its pin.
  const hasBackdrop = (viewControls.backdrop.checked = params.get("slabs") !== "0");
  viewControls.backdrop.onchange = () => replaceAddress(address("building", route().params, { slabs: hasBackdrop ? 0 : null }));
  const looks = JSON.stringify([level, inside && subject.number, hasBackdrop, shown.map((one) => stripesOf(paint(one)).map(({ colour }) => colour))]);
  if (looks === building.looks) return showSection(stage, building.frame, params, building.chosen);
  const corners = shown.flatMap(blockCorners);
  const box = boxOf(corners);
  const shapes = new Shapes(corners[0]);
  if (inside) {
    const meshes = await meshesInside(subject, cutAround(subject));
    if (building.drawing !== params) return;
    addLayers(shapes, meshes, Object.entries(LAYERS), (point) => toWorld(subject, point));
  } else {
    const backdrop = await backdropAt(level);
    if (building.drawing !== params) return;
    addBlocks(shapes, shown, paint);
    if (hasBackdrop) addBackdrop(shapes, backdrop, level === null ? data.levels.length : 1);
  }
  building.grid = inside ? [] : gridAround(box, Math.hypot(...minus(...box)) / 10);
  for (const { points } of building.grid) shapes.line(points, rgbOf("#9aa6b5"));
  building.floors = level === null && !inside ? floorsOf(box) : [];
  const framed = inside ? subject : level;
  if (building.framed?.[0] !== framed) {
    const around = inside ? cornersOf(cutAround(subject)).map((corner) => toWorld(subject, corner)) : corners;
    stage.fit([...around, ...building.grid.flatMap(({ points }) => points)]);
  }
  Object.assign(building, { framed: [framed], inside, looks, frame: sectionFrame(corners) });
  showSection(stage, building.frame, params, building.chosen);
  stage.show(shapes);
}

function addBlocks(shapes, subjects, paint) {
  for (const subject of subjects) {
    const colour = rgbOf(paint(subject).colour);
    stripesOf(paint(subject)).forEach((stripe, n, { length }) => {
      for (const face of blockFaces(subject, n / length, (n + 1) / length)) shapes.face(face, rgbOf(stripe.colour));
    });
    if (subject.round || subjects.length > MOST_OUTLINED) continue;
    for (const edge of edgesOf(blockCorners(subject))) shapes.line(edge, plus([0, 0, 0], colour, 0.55));
  }
}

/** For each storey, the building's four corners at the height of its floor. */
const floorsOf = (box) => data.levels.map((level, n) => ({ level, corners: cornersOf(box).slice(0, 4).map((corner) => corner.with(2, data.heights[n])) }));

function buildingNotes(project) {
  const size = parseFloat(getComputedStyle(document.body).fontSize) * 0.85;
  const lowest = ([x, y]) => x / 100 - y;
  const nearEnds = building.grid.map(({ name, points }) => ({ name, ends: [points[0], points.at(-1)].map(project).sort((a, b) => lowest(a) - lowest(b)).slice(0, 1) }));
  const bubbles = gridBubbles(nearEnds, (point) => point, size, lowest);
  let last = Infinity;
  const floors = building.floors.flatMap(({ level, corners }) => {
    const [x, y] = corners.map(project).sort((a, b) => a[0] - b[0])[0];
    if (last - y < 1.2 * size) return [];
    last = y;
    return svg("text", { class: "floor", x: x - size, y }, level);
  });
  const named = building.inside ? [] : [...new Set([building.chosen, building.pointed])].filter(Boolean);
  return [svg("g", { "font-size": size }, floors, bubbles), named.map((subject) => pinOn(subject, project))];
}

/** An outline and a name, which show through whatever stands in front. */
function pinOn(subject, project) {
  const corners = blockCorners(subject).map(project);
  const [x, y] = [corners.reduce((sum, corner) => sum + corner[0], 0) / 8, Math.min(...corners.map((corner) => corner[1]))];
  const isOutermost = ([a, b]) => {
    const [least, most] = range(corners.map((c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])));
    return least > -0.01 || most < 0.01;
  };
  const d = `${edgesOf(corners).filter(isOutermost).map((edge) => `M${edge.join(" ")}`).join("")}M${x} ${y}v-16`;
  return svg(
    "g", { class: subject === building.chosen ? "pin chosen" : "pin" },
    svg("path", { class: "halo", d }), svg("path", { d }), svg("text", { x, y: y - 22 }, subjectName(subject)),
  );
}

function subjectUnder(ray) {
  const { section } = building.stage;
  let [nearest, least] = [null, Infinity];
  for (const subject of building.shown) {
    const distance = entryInto([[subject, blockOf(subject)], [section, section.box]], ray);
    if (distance < least) [nearest, least] = [subject, distance];
  }
  return nearest;
}

building.stage.notes = buildingNotes;
building.stage.onPoint = (ray, clicked) => {
  if (building.inside) return;
  const subject = ray && subjectUnder(ray);
  if (clicked) return chooseMember(subject);
  if (subject === building.pointed) return;
  building.pointed = subject;
  building.stage.canvas.style.cursor = subject ? "pointer" : "";
  building.stage.annotate();
};
