// A 3D view that turns: WebGL for the solids, and SVG over it for words. Light is worked into the colours beforehand and
// the projection is parallel, so that it is quick even with no graphics card.

const SHADERS = {
  VERTEX_SHADER: `attribute vec3 at; attribute vec4 paint; uniform mat4 view; uniform mat3 turn; varying vec4 shade; varying vec3 place;
    void main() { gl_Position = view * vec4(at, 1); shade = paint; place = turn * at; }`,
  FRAGMENT_SHADER: `precision highp float; uniform vec3 low, high; varying vec4 shade; varying vec3 place;
    void main() { if (any(lessThan(place, low)) || any(greaterThan(place, high))) discard; gl_FragColor = shade; }`,
};
const LIGHT = unitOf([0.28, -0.55, 0.8]);
const CORNER_FLOATS = 7; // x, y, z, red, green, blue, opacity
const KEY_TURN = Math.PI / 24;
const rgbOf = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

/** A list of corners that grows, in the form that WebGL takes. */
class Corners {
  floats = new Float32Array(1024 * CORNER_FLOATS);
  count = 0;

  add(point, origin, colour, light = 1, opacity = 1) {
    const at = CORNER_FLOATS * this.count++;
    if (at === this.floats.length) {
      const larger = new Float32Array(2 * at);
      larger.set(this.floats);
      this.floats = larger;
    }
    for (let n = 0; n < 3; n++) {
      this.floats[at + n] = point[n] - origin[n];
      this.floats[at + 3 + n] = colour[n] * light;
    }
    this.floats[at + 6] = opacity;
  }
}

/** What a stage shows. It is kept from `origin`, since WebGL loses precision at survey coordinates. */
class Shapes {
  solid = new Corners();
  lines = new Corners();
  glass = new Corners();

  constructor(origin) {
    this.origin = origin;
  }

  /** A convex polygon. */
  face(points, colour, opacity = 1) {
    const light = 0.58 + 0.52 * Math.abs(dot(normalOf(points), LIGHT));
    const list = opacity < 1 ? this.glass : this.solid;
    for (let i = 2; i < points.length; i++) for (const n of [0, i - 1, i]) list.add(points[n], this.origin, colour, light, opacity);
  }

  line(points, colour) {
    for (let i = 1; i < points.length; i++) for (const n of [i - 1, i]) this.lines.add(points[n], this.origin, colour);
  }

  get parts() {
    return [this.solid, this.lines, this.glass];
  }
}

class Stage {
  camera = { target: [0, 0, 0], yaw: -1.05, pitch: 0.45, zoom: 1, span: [1, 1], reach: 1 };
  notes = () => []; // the SVG to lay over each frame
  onPoint = () => {}; // takes a ray, and whether it is a click
  section = { origin: [0, 0, 0], axes: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], box: [[-1e9, -1e9, -1e9], [1e9, 1e9, 1e9]] }; // only what is in its box is drawn
  #gl; #uniforms; #shapes; #fitted = []; #waiting = false;

  constructor(name) {
    this.canvas = html("canvas", { tabindex: 0, role: "application", "aria-label": `${name}. ${_("Arrow keys turn it, with Shift they move it, and + and − zoom.")}` });
    this.overlay = svg("svg", { "aria-hidden": "true" });
    const button = (sign, label, action) => Object.assign(html("button", { title: label, "aria-label": label }, sign), { onclick: action });
    const buttons = [button("+", _("Zoom in"), () => this.#zoom(1.4)), button("−", _("Zoom out"), () => this.#zoom(1 / 1.4)), button("⌂", _("Fit to the view"), () => this.fit())];
    this.node = html("div", { class: "stage" }, this.canvas, this.overlay, html("div", { class: "zoom" }, buttons));
    new ResizeObserver(() => this.redraw()).observe(this.node);
    this.#listen();
  }

  /** False if the browser has no WebGL. */
  start() {
    if (this.#gl === undefined) {
      this.#gl = this.canvas.getContext("webgl", { alpha: false, preserveDrawingBuffer: true });
      if (this.#gl) this.#prepare();
    }
    return Boolean(this.#gl);
  }

  #prepare() {
    const gl = this.#gl;
    const program = gl.createProgram();
    for (const [kind, source] of Object.entries(SHADERS)) {
      const shader = gl.createShader(gl[kind]);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    ["at", "paint"].forEach((name, n) => {
      gl.bindAttribLocation(program, n, name);
      gl.enableVertexAttribArray(n);
      gl.vertexAttribPointer(n, 3 + n, gl.FLOAT, false, 4 * CORNER_FLOATS, 12 * n);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    this.#uniforms = Object.fromEntries(["view", "turn", "low", "high"].map((name) => [name, gl.getUniformLocation(program, name)]));
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.POLYGON_OFFSET_FILL); // so that an edge shows over its own faces
    gl.polygonOffset(1, 1);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.clearColor(1, 1, 1, 1);
  }

  show(shapes) {
    this.#shapes = shapes;
    const gl = this.#gl;
    gl.bufferData(gl.ARRAY_BUFFER, 4 * CORNER_FLOATS * shapes.parts.reduce((sum, { count }) => sum + count, 0), gl.STATIC_DRAW);
    let offset = 0;
    for (const { floats, count } of shapes.parts) {
      gl.bufferSubData(gl.ARRAY_BUFFER, offset, floats.subarray(0, count * CORNER_FLOATS));
      offset += 4 * CORNER_FLOATS * count;
    }
    this.redraw();
  }

  /** Right, up, and towards the eye. */
  get #axes() {
    const { yaw, pitch } = this.camera;
    const eye = [Math.cos(pitch) * Math.cos(yaw), Math.cos(pitch) * Math.sin(yaw), Math.sin(pitch)];
    const right = [-Math.sin(yaw), Math.cos(yaw), 0];
    return [right, cross(eye, right), eye];
  }

  /** Frames the points, or those that it last framed. */
  fit(points = this.#fitted) {
    this.#fitted = points;
    this.lookAt(points);
    this.camera.reach = 4 * Math.hypot(...this.camera.span) + 1;
  }

  /** Closes in on a part of what it has framed. */
  lookAt(points) {
    const frame = { origin: [0, 0, 0], axes: this.#axes };
    const [low, high] = boxOf(points.map((point) => toLocal(frame, point)));
    const sides = minus(high, low);
    Object.assign(this.camera, { target: toWorld(frame, plus(low, sides, 0.5)), zoom: 1, span: sides });
    this.redraw();
  }

  cutTo(section) {
    this.section = section;
    this.redraw();
  }

  /** The camera as a frame, and the pixels to a millimetre. */
  #lens() {
    const { clientWidth: width, clientHeight: height } = this.node;
    const { target, zoom, span } = this.camera;
    return { origin: target, axes: this.#axes, width, height, scale: 0.86 * zoom * Math.min(width / (span[0] + 1), height / (span[1] + 1)) };
  }

  redraw() {
    if (this.#waiting) return;
    this.#waiting = true;
    requestAnimationFrame(() => {
      this.#waiting = false;
      if (this.#shapes && this.node.clientWidth && this.node.clientHeight) this.#draw();
    });
  }

  #draw() {
    const [gl, lens, shapes] = [this.#gl, this.#lens(), this.#shapes];
    const [width, height] = [lens.width, lens.height].map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    const factors = [(2 * lens.scale) / lens.width, (2 * lens.scale) / lens.height, -1 / this.camera.reach];
    const column = (parts, last) => [...parts.map((part, n) => part * factors[n]), last];
    const turned = [0, 1, 2].flatMap((n) => column(lens.axes.map((axis) => axis[n]), 0));
    const { section } = this;
    gl.uniformMatrix4fv(this.#uniforms.view, false, [...turned, ...column(toLocal(lens, shapes.origin), 1)]);
    gl.uniformMatrix3fv(this.#uniforms.turn, false, [0, 1, 2].flatMap((n) => section.axes.map((axis) => axis[n])));
    ["low", "high"].forEach((name, end) => gl.uniform3fv(this.#uniforms[name], minus(section.box[end], toLocal(section, shapes.origin))));
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const [solid, lines, glass] = shapes.parts.map(({ count }) => count);
    gl.drawArrays(gl.TRIANGLES, 0, solid);
    gl.drawArrays(gl.LINES, solid, lines);
    gl.enable(gl.BLEND);
    gl.depthMask(false);
    gl.drawArrays(gl.TRIANGLES, solid + lines, glass);
    gl.depthMask(true);
    gl.disable(gl.BLEND);
    this.annotate();
    this.node.dataset.drawn = Number(this.node.dataset.drawn ?? 0) + 1;
  }

  /** Lays the notes over the picture again, which is quicker than drawing it. */
  annotate() {
    const lens = this.#lens();
    const project = (point) => {
      const [x, y] = toLocal(lens, point);
      return [lens.width / 2 + x * lens.scale, lens.height / 2 - y * lens.scale];
    };
    this.overlay.replaceChildren(...this.notes(project).flat(2));
  }

  /** The point under the pointer, level with the camera's target. */
  #under({ clientX, clientY }) {
    const [lens, { left, top }] = [this.#lens(), this.node.getBoundingClientRect()];
    return toWorld(lens, [(clientX - left - lens.width / 2) / lens.scale, (top + lens.height / 2 - clientY) / lens.scale, 0]);
  }

  #zoom(by, about = this.camera.target) {
    const { camera } = this;
    const zoom = Math.min(Math.max(camera.zoom * by, 0.3), 80);
    Object.assign(camera, { target: plus(about, minus(camera.target, about), camera.zoom / zoom), zoom });
    this.redraw();
  }

  #turn(right, down) {
    this.camera.yaw -= right;
    this.camera.pitch = Math.min(Math.max(this.camera.pitch + down, -Math.PI / 2), Math.PI / 2);
    this.redraw();
  }

  #slide(right, down) {
    const lens = this.#lens();
    this.camera.target = toWorld(lens, [-right / lens.scale, down / lens.scale, 0]);
    this.redraw();
  }

  #listen() {
    const { canvas } = this;
    const point = (event, clicked) => this.onPoint({ start: this.#under(event), heading: minus([0, 0, 0], this.#axes[2]) }, clicked);
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { x: event.clientX, y: event.clientY, moved: false, slides: event.button > 0 || event.shiftKey };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!drag) return point(event, false);
      const [right, down] = [event.clientX - drag.x, event.clientY - drag.y];
      if (!event.isPrimary || (!drag.moved && Math.hypot(right, down) < 4)) return;
      Object.assign(drag, { x: event.clientX, y: event.clientY, moved: true });
      drag.slides ? this.#slide(right, down) : this.#turn(right / 150, down / 150);
    };
    canvas.onpointerup = (event) => {
      if (drag && !drag.moved && !event.button) point(event, true);
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => this.onPoint(null, false);
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onwheel = (event) => {
      if (this.node.closest(".sheet") && document.activeElement !== canvas) return; // the reader is scrolling past it
      event.preventDefault();
      this.#zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)), this.#under(event));
    };
    canvas.onkeydown = (event) => this.#onKey(event);
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      this.#prepare();
      if (this.#shapes) this.show(this.#shapes);
    });
  }

  #onKey(event) {
    const arrow = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] }[event.key];
    const zoom = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom || event.key === "Home")) return;
    if (zoom) this.#zoom(zoom);
    else if (!arrow) this.fit();
    else if (event.shiftKey) this.#slide(40 * arrow[0], 40 * arrow[1]);
    else this.#turn(KEY_TURN * arrow[0], KEY_TURN * arrow[1]);
    event.preventDefault();
    event.stopPropagation();
  }
}

const noWebgl = () => html("p", { class: "muted absent" }, _("The 3D view needs WebGL, which this browser does not offer."));
