// The 3D view. The geometry and plotly.js are unpacked when it is first needed.

const LAYERS = {
  concrete: { name: _("Concrete"), color: "#a9a59b", opacity: 0.1, edge: "#a3a097" },
  steel: { name: _("Steel"), color: "#9dbde2", opacity: 1, edge: "#35597f" },
  plate: { name: _("Plates"), color: "#3aa5b3", opacity: 1, edge: "#115e6b" },
  bars: { name: _("Bars"), color: "#465162", opacity: 1 },
  ties: { name: _("Ties"), color: "#8893a1", opacity: 1 },
};
const MARKS = {
  fail: { name: _("Fault"), color: "#ee2222" },
  warn: { name: _("Warning"), color: "#f08c00" },
  unchecked: { name: _("Not checked"), color: "#7b68d9" },
  pass: { name: _("Measured"), color: "#22a355" },
};
// Drawing holds up the page, for seconds the first time if WebGL runs in software. So each stage of it waits until the
// view is on the screen and the reader has paused. The slower the last drawing was, the longer that pause must be.
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [250, 1000]; // ms
// One element serves every finding, since a browser allows few WebGL contexts.
const space = { plot: html("div", { id: "space" }), figure: null, lastInput: 0, pause: LONGEST_PAUSE, webgl: null, geometry: null, script: null };
for (const type of ["keydown", "pointerdown", "wheel", "input"]) {
  addEventListener(type, () => (space.lastInput = performance.now()), { capture: true, passive: true });
}

async function showInSpace(place, figure) {
  Object.assign(space, { figure, lastInput: performance.now() });
  if (!place) return;
  const note = html("p", { id: "space-note", class: "muted" }, _("Drawing in 3D…"));
  figure.append(note);
  if (!(await readerRestsOn(figure))) return;
  if (!(space.webgl ??= Boolean(document.createElement("canvas").getContext("webgl")))) {
    note.textContent = _("The 3D view needs WebGL, which this browser does not offer.");
    return;
  }
  const [script, geometry] = await Promise.all([(space.script ??= unpack("plotly")), (space.geometry ??= loadGeometry())]);
  if (!(await readerRestsOn(figure))) return;
  if (!window.Plotly) document.head.append(html("script", {}, script));
  if (!(await readerRestsOn(figure))) return;
  const start = performance.now();
  figure.replaceChildren(space.plot);
  const meshes = meshesFor(geometry, place);
  await Plotly.react(space.plot, tracesFor(meshes, place), layoutFor(meshes, place, figure), { displayModeBar: false, responsive: true });
  space.pause = Math.min(Math.max(2 * (performance.now() - start), SHORTEST_PAUSE), LONGEST_PAUSE);
  figure.dataset.drawn = "true";
}

/** Waits for a pause with the figure on the screen. False if the reader opens another finding first. */
async function readerRestsOn(figure) {
  for (let wait = 0; ; wait = 100) {
    // After the next frame, so that the sheet is painted and waiting keys are handled first.
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume, wait)));
    if (figure !== space.figure) return false;
    const { top, bottom } = figure.getBoundingClientRect();
    const paused = performance.now() - space.lastInput >= space.pause;
    if (paused && bottom > 0 && top < innerHeight) return true;
  }
}

/** A beam's own z runs along it, so it is turned to lie down. */
const upright = (place) => (place.on.noun === "beam" ? [2, 0, 1] : [0, 1, 2]);

function tracesFor(meshes, place) {
  const columns = (rows, names, order) => Object.fromEntries(order.map((from, to) => [names[to], rows.map((row) => row?.[from] ?? null)]));
  const xyz = (points) => columns(points, "xyz", upright(place));
  return Object.entries({ ...LAYERS, mark: MARKS[place.group.status] }).flatMap(([kind, { edge, ...look }]) => {
    const mesh = meshes[kind];
    if (!mesh?.faces.length) return [];
    const shared = { legendgroup: kind, hoverinfo: "skip" };
    const surface = {
      type: "mesh3d", ...shared, ...look, ...xyz(mesh.points), ...columns(mesh.faces, "ijk", [0, 1, 2]),
      showlegend: true, flatshading: Boolean(edge),
      lighting: { ambient: 0.8, diffuse: 0.4, specular: 0.08, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
    };
    const lines = xyz(mesh.lines.flatMap((line) => [...line, null]));
    const edges = { type: "scatter3d", mode: "lines", ...shared, ...lines, showlegend: false, line: { color: edge, width: 2 } };
    return edge ? [surface, edges] : [surface];
  });
}

/** From the side that the drawing looks at, but on the side of the fault, and higher up for a section. */
function eyeFor(place) {
  const { along, kind, marks } = data.views[place.view];
  const first = marks[0]?.[1] ?? [];
  const side = (axis, usual) => {
    const offset = first.reduce((sum, point) => sum + point[axis], 0) / first.length;
    return place.on.noun !== "beam" && Math.abs(offset) > 30 ? Math.sign(offset) : usual;
  };
  const [x, y] = along === "y" ? [1.6, 1] : [1, -1.6];
  const [out, z] = kind === "section" ? [0.82, 1.5] : [1, 0.95];
  return { x: out * x * side(0, 1), y: out * Math.abs(y) * side(1, Math.sign(y)), z };
}

function layoutFor(meshes, place, figure) {
  const { box: whole } = data.views[place.view];
  const points = Object.values(meshes).flatMap((mesh) => mesh.points);
  const box = points.length ? boxOf(points) : whole;
  const sides = minus(box[1], box[0]);
  const diagonal = Math.max(Math.hypot(...sides), 1.4 * sides[upright(place)[2]]);
  const scene = { aspectmode: "manual", aspectratio: {}, dragmode: "turntable", hovermode: false };
  upright(place).forEach((from, to) => {
    const [low, high] = [box[0][from] - 30, box[1][from] + 30];
    scene[`${"xyz"[to]}axis`] = { visible: false, range: [low, high] };
    scene.aspectratio["xyz"[to]] = (1.6 * (high - low)) / diagonal;
  });
  scene.camera = { eye: eyeFor(place), center: { x: 0, y: 0, z: -0.08 } };
  const { fontFamily, fontSize } = getComputedStyle(figure);
  const font = { family: fontFamily, size: parseFloat(fontSize) * 0.8, color: "#586576" };
  return {
    scene, font,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    legend: { orientation: "h", x: 0.5, xanchor: "center", y: 0, yanchor: "bottom", bgcolor: "rgba(255,255,255,0.8)" },
    annotations: [{ text: _("Drag to turn. Click the key to hide a layer."), showarrow: false, xref: "paper", yref: "paper", x: 0.01, y: 0.99 }],
  };
}
