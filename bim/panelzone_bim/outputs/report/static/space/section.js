// The building's section box, and its slabs and walls.

const BACKDROP = { fill: rgbOf("#8d99a8"), edge: rgbOf("#c3cad3") };
const FLOOR_DEPTH = 600; // mm under a storey's level, down to which a slab is that storey's floor
const AROUND_MEMBER = 1500; // mm
const viewControls = byId("view-controls");
const sliders = [...viewControls.side];
const WHOLE_BOX = [0, 100, 0, 100, 0, 100];

async function loadBackdrop() {
  const { meshes, solids } = JSON.parse(await unpack("backdrop"));
  const everywhere = [[-Infinity, -Infinity, -Infinity], [Infinity, Infinity, Infinity]];
  const shapes = meshes.map((flat) => {
    const [shape, mesh] = [shapeOf(...flat), { faces: [], lines: [] }];
    addSolid(mesh, { points: shape.points, shape }, everywhere);
    return { ...mesh, box: shape.box };
  });
  return solids.map(([, shape, origin]) => ({ ...shapes[shape], origin }));
}

/** Those of one storey, or with null all of them. */
async function backdropAt(level) {
  const solids = await (stored.backdrop ??= loadBackdrop());
  viewControls.backdrop.parentNode.hidden = !solids.length;
  if (level === null) return solids;
  const [floor, next = Infinity] = data.heights.slice(data.levels.indexOf(level)).map((height) => height - FLOOR_DEPTH);
  const isHere = (middle) => middle >= floor && middle < next;
  return solids.filter(({ box, origin }) => isHere(origin[2] + (box[0][2] + box[1][2]) / 2));
}

/** The more storeys lie behind one another, the fainter each is. */
function addBackdrop(shapes, solids, storeys) {
  for (const { faces, lines, origin } of solids) {
    const placed = (points) => points.map((point) => plus(point, origin));
    for (const face of faces) shapes.face(placed(face), BACKDROP.fill, 0.1 / Math.sqrt(storeys));
    for (const line of lines) shapes.line(placed(line), BACKDROP.edge);
  }
}

/** Square to the longest beam, since a building seldom stands square to the map. */
function sectionFrame(points) {
  const longest = data.subjects.reduce((best, one) => (one.noun === "beam" && one.length > (best?.length ?? 0) ? one : best), null);
  const [x, y] = longest?.axes[2] ?? [1, 0];
  const along = Math.hypot(x, y) > 0.1 ? unitOf([x, y, 0]) : [1, 0, 0];
  const frame = { origin: points[0], axes: [along, cross([0, 0, 1], along), [0, 0, 1]] };
  return { ...frame, box: boxOf(points.map((point) => toLocal(frame, point))) };
}

/** Cuts the stage to the `box` in the address: where each of its six sides is, in per cent of what is shown. */
function showSection(stage, frame, params, chosen) {
  const asked = (params.get("box") ?? "").split(",").map(parseFloat);
  const shares = asked.length === 6 && asked.every(Number.isFinite) ? asked : WHOLE_BOX;
  const [low, high] = frame.box;
  const sides = shares.map((share, n) => (share === WHOLE_BOX[n] ? (n & 1 ? 1e9 : -1e9) : low[n >> 1] + ((high[n >> 1] - low[n >> 1]) * share) / 100));
  stage.cutTo({ ...frame, box: [0, 1].map((end) => [0, 2, 4].map((side) => sides[side + end])) });
  sliders.forEach((slider, n) => (slider.value = shares[n]));
  if (shares !== WHOLE_BOX) byId("section-box").open = true;
  const choose = (next) => {
    history.replaceState(null, "", address("building", route().params, { box: String(next) === String(WHOLE_BOX) ? null : next.join() }));
    showSection(stage, frame, route().params, chosen);
  };
  sliders.forEach((slider, n) => {
    const kept = () => (n & 1 ? Math.max(slider.valueAsNumber, shares[n - 1] + 1) : Math.min(slider.valueAsNumber, shares[n + 1] - 1));
    slider.oninput = () => choose(shares.with(n, kept()));
    slider.onchange = show;
  });
  viewControls.whole.onclick = () => (choose(WHOLE_BOX), stage.fit(), show());
  viewControls.around.disabled = !chosen;
  viewControls.around.onclick = () => {
    const box = grown(boxOf(blockCorners(chosen).map((corner) => toLocal(frame, corner))), [AROUND_MEMBER, AROUND_MEMBER, AROUND_MEMBER]);
    const share = (n) => (100 * (box[n & 1][n >> 1] - low[n >> 1])) / (high[n >> 1] - low[n >> 1]);
    choose(WHOLE_BOX.map((_, n) => (n & 1 ? Math.min(Math.ceil(share(n)), 100) : Math.max(Math.floor(share(n)), 0))));
    stage.lookAt(cornersOf(box).map((corner) => toWorld(frame, corner)));
    show();
  };
}
