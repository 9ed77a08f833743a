// Cutting what a finding shows out of the model's geometry, as triangles and lines in the finding's frame.

const TUBE_SIDES = 8;
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unitOf = (a) => plus([0, 0, 0], a, 1 / (Math.hypot(...a) || 1));
const threes = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));
const boxOf = (points) => [0, 1].map((end) => [0, 1, 2].map((axis) => range(points.map((point) => point[axis]))[end]));
const cornersOf = (box) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [box[n & 1][0], box[(n >> 1) & 1][1], box[n >> 2][2]]);

async function loadGeometry() {
  const { meshes, solids, paths, barSteps } = JSON.parse(await unpack("geometry"));
  const shape = (flat, faces = []) => ({ points: threes(flat), faces: threes(faces), box: boxOf(threes(flat)) });
  for (const steps of Object.values(barSteps)) for (let i = 1; i < steps.length; i++) steps[i] += steps[i - 1];
  const [meshShapes, pathShapes] = [meshes.map((mesh) => shape(...mesh)), paths.map((path) => shape(path))];
  const { number, path, diameter, x, y, z } = barSteps;
  return {
    solids: solids.map(([kind, mesh, origin]) => ({ kind, shape: meshShapes[mesh], origin })),
    bars: number.map((id, i) => ({ id, shape: pathShapes[path[i]], origin: [x[i], y[i], z[i]], diameter: diameter[i] })),
  };
}

/** The things near a box in a frame, each with its points in that frame. */
function within(things, frame, box) {
  const toWorld = (point) => frame.axes.reduce((sum, axis, i) => plus(sum, axis, point[i]), frame.origin);
  const [low, high] = boxOf(cornersOf(box).map(toWorld));
  const touches = ({ shape, origin }) => origin.every((at, i) => at + shape.box[0][i] <= high[i] && at + shape.box[1][i] >= low[i]);
  return things.filter(touches).map((thing) => {
    const shift = minus(thing.origin, frame.origin);
    return { ...thing, points: thing.shape.points.map((point) => frame.axes.map((axis) => dot(plus(point, shift), axis))) };
  });
}

/** The part of a convex polygon, or of a segment, that is inside the box. */
function clipped(points, box) {
  const open = points.length === 2;
  for (let side = 0; side < 6 && points.length; side++) {
    const [axis, limit] = [side >> 1, box[side & 1][side >> 1]];
    const beyond = (point) => (side & 1 ? point[axis] - limit : limit - point[axis]);
    points = points.flatMap((point, i) => {
      const next = open ? points[1] ?? point : points[(i + 1) % points.length];
      const [here, there] = [beyond(point), beyond(next)];
      const kept = here <= 0 ? [point] : [];
      if (here * there < 0) kept.push(plus(point, minus(next, point), here / (here - there)).with(axis, limit));
      return kept;
    });
  }
  return points;
}

/** Adds a solid's faces, and as lines its creases and where the box cuts it. */
function addSolid(mesh, { points, shape }, box) {
  const edges = new Map();
  for (const face of shape.faces) {
    const corners = face.map((index) => points[index]);
    const normal = unitOf(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])));
    if (!dot(normal, normal)) continue;
    corners.forEach((corner, i) => {
      const ends = [corner, corners[(i + 1) % 3]];
      const key = ends.map(String).sort().join(" ");
      const other = edges.get(key);
      if (other && Math.abs(dot(other.normal, normal)) > 0.85) edges.delete(key);
      else edges.set(key, { ends, normal });
    });
    const polygon = clipped(corners, box);
    const first = mesh.points.length;
    mesh.points.push(...polygon);
    polygon.forEach((point, i) => {
      const next = polygon[(i + 1) % polygon.length];
      if (i > 1) mesh.faces.push([first, first + i - 1, first + i]);
      if (point.some((at, axis) => at === next[axis] && box.some((end) => end[axis] === at))) mesh.lines.push([point, next]);
    });
  }
  for (const { ends } of edges.values()) mesh.lines.push(clipped(ends, box));
}

function addBar(mesh, { points, diameter }, box) {
  let run = [];
  for (let i = 1; i < points.length; i++) {
    const [start, end] = clipped([points[i - 1], points[i]], box);
    if (!end || String(start) === String(end)) continue;
    if (run.length && String(run.at(-1)) !== String(start)) {
      addTube(mesh, run, diameter / 2);
      run = [];
    }
    run.push(...(run.length ? [end] : [start, end]));
  }
  if (run.length) addTube(mesh, run, diameter / 2);
}

function addTube(mesh, path, radius) {
  const heading = (i) => (path[i] && path[i + 1] ? unitOf(minus(path[i + 1], path[i])) : [0, 0, 0]);
  let side = [0.31, 0.53, 0.79]; // carried along the bar, so that the tube does not twist
  // The first and last rings have no radius, which closes the ends.
  for (let ring = -1; ring <= path.length; ring++) {
    const i = Math.min(Math.max(ring, 0), path.length - 1);
    const along = unitOf(plus(heading(i - 1), heading(i)));
    side = unitOf(plus(side, along, -dot(side, along)));
    const [up, first, reach] = [cross(along, side), mesh.points.length, ring === i ? radius : 0];
    for (let n = 0; n < TUBE_SIDES; n++) {
      const angle = (2 * Math.PI * n) / TUBE_SIDES;
      mesh.points.push(plus(plus(path[i], side, reach * Math.cos(angle)), up, reach * Math.sin(angle)));
      const [a, b] = [first + n, first + ((n + 1) % TUBE_SIDES)];
      if (ring >= 0) mesh.faces.push([a - TUBE_SIDES, b - TUBE_SIDES, b], [a - TUBE_SIDES, b, a]);
    }
  }
}

function addMark(mesh, [kind, points], thickness) {
  if (kind === "spot") {
    const around = (point, n) => plus(point, [Math.cos((n * Math.PI) / 8), Math.sin((n * Math.PI) / 8), 0], 5.5 * thickness);
    for (const point of points) addTube(mesh, Array.from({ length: 17 }, (_, n) => around(point, n)), thickness * 0.7);
  } else if (kind === "box") {
    const corners = cornersOf(boxOf(points));
    corners.forEach((corner, n) => [1, 2, 4].forEach((bit) => n & bit || addTube(mesh, [corner, corners[n | bit]], thickness)));
  } else {
    addTube(mesh, points, thickness);
  }
}

function meshesFor(geometry, place) {
  const { box, marks } = data.views[place.view];
  const meshes = {};
  const meshOf = (kind) => (meshes[kind] ??= { points: [], faces: [], lines: [] });
  for (const solid of within(geometry.solids, place.on, box)) addSolid(meshOf(solid.kind), solid, box);
  const marked = new Set(place.bars);
  for (const bar of within(geometry.bars, place.on, box)) {
    const [, , length] = minus(...boxOf(bar.points).reverse());
    addBar(meshOf(marked.has(bar.id) ? "mark" : length > 400 ? "bars" : "ties"), bar, box);
  }
  for (const mark of marks) addMark(meshOf("mark"), mark, Math.hypot(...minus(...box)) / 240);
  return meshes;
}
