// Points and boxes in three dimensions. A box is its lowest corner and its highest.

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unitOf = (a) => plus([0, 0, 0], a, 1 / (Math.hypot(...a) || 1));
const normalOf = ([a, b, c]) => unitOf(cross(minus(b, a), minus(c, a)));
const boxOf = (points) => [0, 1].map((end) => [0, 1, 2].map((axis) => range(points.map((point) => point[axis]))[end]));
const cornersOf = (box) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [box[n & 1][0], box[(n >> 1) & 1][1], box[n >> 2][2]]);
const grown = (box, by) => [minus(box[0], by), plus(box[1], by)];
const edgesOf = (corners) => corners.flatMap((corner, n) => [1, 2, 4].filter((bit) => !(n & bit)).map((bit) => [corner, corners[n | bit]]));
const toWorld = ({ origin, axes }, [x, y, z]) => plus(plus(plus(origin, axes[0], x), axes[1], y), axes[2], z);
const toLocal = ({ origin, axes }, point) => axes.map((axis) => dot(minus(point, origin), axis));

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

/** The runs of a polyline that are inside the box. */
function runsInside(points, box) {
  const runs = [];
  for (let i = 1; i < points.length; i++) {
    const [start, end] = clipped([points[i - 1], points[i]], box);
    if (!end || String(start) === String(end)) continue;
    if (String(runs.at(-1)?.at(-1)) === String(start)) runs.at(-1).push(end);
    else runs.push([start, end]);
  }
  return runs;
}

/** How far along a ray it enters what the boxes share, or Infinity if it misses. Each is given with its frame. */
function entryInto(boxes, ray) {
  const crossings = boxes.flatMap(([frame, box]) => {
    const start = toLocal(frame, ray.start);
    return frame.axes.map((axis, n) => range(box.map((corner) => (corner[n] - start[n]) / (dot(axis, ray.heading) || 1e-12))));
  });
  const enters = Math.max(...crossings.map(([first]) => first));
  return crossings.every(([, last]) => last >= enters) ? enters : Infinity;
}
