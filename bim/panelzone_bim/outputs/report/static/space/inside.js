// What is inside a member or a joint: its solids and bars, cut to a box in its frame. Bars are unpacked member by member.

const TUBE_SIDES = 8;
const LAYERS = {
  concrete: { name: _("Concrete"), colour: "#c9c5bb", opacity: 0.12, edge: "#a3a097" },
  steel: { name: _("Steel"), colour: "#9dbde2", edge: "#35597f" },
  plate: { name: _("Plates"), colour: "#3aa5b3", edge: "#115e6b" },
  bars: { name: _("Bars"), colour: "#535f72" },
  ties: { name: _("Ties"), colour: "#9aa5b3" },
};
const stored = { model: null, barPacks: null, backdrop: null };

const threes = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));
const shapeOf = (flat, faces = []) => ({ points: threes(flat), faces: threes(faces), box: boxOf(threes(flat)) });

async function loadModel() {
  const { meshes, solids, barSets } = JSON.parse(await unpack("geometry"));
  const shapes = meshes.map((mesh) => shapeOf(...mesh));
  stored.barPacks = byId("pack-bars").textContent.split(" ");
  return {
    solids: solids.map(([kind, mesh, origin]) => ({ kind, shape: shapes[mesh], origin })),
    barSets: barSets.map(([pack, first, origin, size]) => ({ pack, first, origin, shape: { box: [[0, 0, 0], size] } })),
  };
}

async function loadBars({ pack, first, origin }) {
  const { paths, steps } = JSON.parse(await inflate(stored.barPacks[pack]));
  for (const row of steps) for (let i = 1; i < row.length; i++) row[i] += row[i - 1];
  const shapes = paths.map((path) => shapeOf(path));
  const [number, path, diameter, x, y, z] = steps;
  return number.map((n, i) => ({ id: first + n, shape: shapes[path[i]], origin: plus(origin, [x[i], y[i], z[i]]), diameter: diameter[i] }));
}

/** Adds a solid's faces, and as lines its creases and where the box cuts it. */
function addSolid(mesh, { points, shape }, box) {
  const edges = new Map();
  for (const face of shape.faces) {
    const corners = face.map((index) => points[index]);
    const normal = normalOf(corners);
    if (!dot(normal, normal)) continue;
    corners.forEach((corner, i) => {
      const ends = [corner, corners[(i + 1) % 3]];
      const key = ends.map(String).sort().join(" ");
      const other = edges.get(key);
      if (other && Math.abs(dot(other.normal, normal)) > 0.85) edges.delete(key);
      else edges.set(key, { ends, normal });
    });
    const polygon = clipped(corners, box);
    if (polygon.length > 2) mesh.faces.push(polygon);
    polygon.forEach((point, i) => {
      const next = polygon[(i + 1) % polygon.length];
      if (point.some((at, axis) => at === next[axis] && box.some((end) => end[axis] === at))) mesh.lines.push([point, next]);
    });
  }
  for (const { ends } of edges.values()) mesh.lines.push(clipped(ends, box));
}

function addTube(mesh, path, radius) {
  const heading = (i) => (path[i] && path[i + 1] ? unitOf(minus(path[i + 1], path[i])) : [0, 0, 0]);
  let side = [0.31, 0.53, 0.79]; // carried along the bar, so that the tube does not twist
  const rings = path.map((centre, i) => {
    const along = unitOf(plus(heading(i - 1), heading(i)));
    side = unitOf(plus(side, along, -dot(side, along)));
    const up = cross(along, side);
    const around = (angle) => plus(plus(centre, side, radius * Math.cos(angle)), up, radius * Math.sin(angle));
    return Array.from({ length: TUBE_SIDES }, (_, n) => around((2 * Math.PI * n) / TUBE_SIDES));
  });
  if (rings.length) mesh.faces.push(rings[0], rings.at(-1));
  for (let i = 1; i < rings.length; i++) {
    for (let n = 0, last = TUBE_SIDES - 1; n < TUBE_SIDES; last = n++) mesh.faces.push([rings[i - 1][last], rings[i - 1][n], rings[i][n], rings[i][last]]);
  }
}

function addMark(mesh, [kind, points], thickness) {
  if (kind === "spot") {
    const around = (point, n) => plus(point, [Math.cos((n * Math.PI) / 8), Math.sin((n * Math.PI) / 8), 0], 5.5 * thickness);
    for (const point of points) addTube(mesh, Array.from({ length: 17 }, (_, n) => around(point, n)), thickness * 0.7);
  } else {
    for (const path of kind === "box" ? edgesOf(cornersOf(boxOf(points))) : [points]) addTube(mesh, path, thickness);
  }
}

/** Faces and lines by layer, in the subject's frame. The layer "mark" has the marks and the marked bars. */
async function meshesInside(subject, box, marks = [], markedBars = []) {
  const [low, high] = boxOf(cornersOf(box).map((corner) => toWorld(subject, corner)));
  const touches = ({ shape, origin }) => origin.every((at, i) => at + shape.box[0][i] <= high[i] && at + shape.box[1][i] >= low[i]);
  const within = (things) =>
    things.filter(touches).map((thing) => ({ ...thing, points: thing.shape.points.map((point) => toLocal(subject, plus(point, thing.origin))) }));
  const { solids, barSets } = await (stored.model ??= loadModel());
  const bars = await Promise.all(barSets.filter(touches).map(loadBars));
  const meshes = {};
  const meshOf = (kind) => (meshes[kind] ??= { faces: [], lines: [] });
  for (const solid of within(solids)) addSolid(meshOf(solid.kind), solid, box);
  const marked = new Set(markedBars);
  for (const { id, points, diameter } of within(bars.flat())) {
    const [start, end] = range(points.map((point) => point[2]));
    const kind = marked.has(id) ? "mark" : end - start > 400 ? "bars" : "ties";
    for (const run of runsInside(points, box)) addTube(meshOf(kind), run, diameter / 2);
  }
  for (const mark of marks) addMark(meshOf("mark"), mark, Math.hypot(...minus(...box)) / 240);
  return meshes;
}

/** Adds each of the layers, with its points taken through `place`. */
function addLayers(shapes, meshes, layers, place) {
  for (const [kind, { colour, opacity, edge }] of layers) {
    const [fill, outline] = [rgbOf(colour), rgbOf(edge ?? colour)];
    for (const face of meshes[kind]?.faces ?? []) shapes.face(face.map(place), fill, opacity);
    for (const line of meshes[kind]?.lines ?? []) shapes.line(line.map(place), outline);
  }
}
