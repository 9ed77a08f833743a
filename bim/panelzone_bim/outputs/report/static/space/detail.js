// The 3D view on a finding's sheet.

const MARKS = {
  fail: { name: _("Fault"), colour: "#f52828" },
  warn: { name: _("Warning"), colour: "#f08c00" },
  unchecked: { name: _("Not checked"), colour: "#7b68d9" },
  pass: { name: _("Measured"), colour: "#22a355" },
};
const READERS_PAUSE = 200; // ms, so that stepping quickly through findings draws none of them
// One stage serves every finding, since a browser allows few WebGL contexts.
const closeUp = { stage: new Stage(_("The finding in 3D")), figure: null, hidden: new Set() };

async function showInSpace(place, figure) {
  closeUp.figure = figure;
  if (!place) return;
  figure.append(html("p", { class: "muted absent" }, _("Drawing in 3D…")));
  if (!(await readerRestsOn(figure))) return;
  const { stage } = closeUp;
  if (!stage.start()) return figure.replaceChildren(noWebgl());
  const { box, marks } = data.views[place.view];
  const meshes = await meshesInside(place.on, box, marks, place.bars);
  if (figure !== closeUp.figure) return;
  // A beam's own z runs along it, so it is turned to lie down.
  const upright = place.on.noun === "beam" ? ([x, y, z]) => [z, x, y] : (point) => point;
  const layers = Object.entries({ ...LAYERS, mark: MARKS[place.group.status] }).filter(([kind]) => meshes[kind]?.faces.length);
  const draw = () => {
    const shapes = new Shapes([0, 0, 0]);
    addLayers(shapes, meshes, layers.filter(([kind]) => !closeUp.hidden.has(kind)), upright);
    stage.show(shapes);
  };
  delete stage.node.dataset.drawn;
  figure.replaceChildren(stage.node, html("figcaption", {}, layers.map((layer) => layerSwitch(layer, draw))));
  Object.assign(stage.camera, eyeFor(place));
  const points = Object.values(meshes).flatMap(({ faces }) => faces.map(([first]) => first));
  stage.fit(cornersOf(points.length ? boxOf(points) : box).map(upright));
  draw();
}

function layerSwitch([kind, { name, colour }], draw) {
  const box = html("input", { type: "checkbox", checked: closeUp.hidden.has(kind) ? null : "", style: `accent-color: ${colour}` });
  box.onchange = () => {
    closeUp.hidden[box.checked ? "delete" : "add"](kind);
    draw();
  };
  return html("label", {}, box, name);
}

/** Waits for the figure to be on the screen. False if the reader opens another finding first. */
async function readerRestsOn(figure) {
  for (;;) {
    await new Promise((resume) => setTimeout(resume, READERS_PAUSE));
    if (figure !== closeUp.figure) return false;
    const { top, bottom } = figure.getBoundingClientRect();
    if (bottom > 0 && top < innerHeight) return true;
  }
}

/** From the side that the drawing looks at, but on the side of the fault, and higher up for a section. */
function eyeFor(place) {
  const { along, kind, marks } = data.views[place.view];
  if (place.on.noun === "beam") return { yaw: -1, pitch: 0.4 };
  const first = marks[0]?.[1] ?? [];
  const side = (axis, usual) => {
    const offset = first.reduce((sum, point) => sum + point[axis], 0) / first.length;
    return Math.abs(offset) > 30 ? Math.sign(offset) * Math.abs(usual) : usual;
  };
  const [x, y] = along === "y" ? [1.6, 1] : [1, -1.6];
  return { yaw: Math.atan2(side(1, y), side(0, x)), pitch: kind === "section" ? 0.75 : 0.45 };
}
