// All that is drawn under and over the path. The work of each is bounded, however long the path is.

const INK = "#1b1f24", FAINT = "#5c6773", RED = "#d7191c";
const AXES = [["X", "#c0392b", [1, 0, 0]], ["Y", "#23863b", [0, 1, 0]], ["Z", "#2456b5", [0, 0, 1]]];
/** Places that are tried for one kind of mark in a frame. */
const MOST_TRIES = 1500;

function strokeLines(context, lines, colour, width) {
  context.beginPath();
  for (const line of lines) line.forEach(([x, y], n) => n ? context.lineTo(x, y) : context.moveTo(x, y));
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
}

function drawDot(context, [x, y], radius, colour) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = colour;
  context.fill();
}

function drawArrow(context, [x, y], [dx, dy], colour) {
  const head = [[5, 0], [-5, 3.5], [-5, -3.5], [5, 0]].map(([a, b]) => [x + a * dx - b * dy, y + a * dy + b * dx]);
  strokeLines(context, [head], "#fff", 1.2);
  context.fillStyle = colour;
  context.fill();
}

function drawText(context, text, x, y, colour) {
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 3, fillStyle: colour });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** The least length of 1, 2 or 5 times a power of ten that is `least` or more. */
function roundLength(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((length) => length >= least);
}

/** A test that passes once for each square of the view. */
function spacer(camera, side) {
  const taken = new Set();
  return (at) => {
    const cell = Math.floor(at[0] / side) + 4096 * Math.floor(at[1] / side);
    return camera.sees(at) && !taken.has(cell) && taken.add(cell);
  };
}

class Marks {
  constructor(path, camera, switches) {
    Object.assign(this, { path, camera, switches });
    const points = (numbers) => Array.from({ length: numbers.length / 3 }, (_, n) => triple(numbers, n));
    // A failure's labels have the first choice of room, and then points'.
    const order = (drawing) => 2 * drawing.named + (drawing.shape !== "POINT");
    this.drawings = facts.drawings.map((drawing) => ({ ...drawing, lines: drawing.lines.map(points) })).sort((a, b) => order(a) - order(b));
  }

  visibleDrawings() {
    return this.drawings.filter((drawing) => !drawing.named || this.switches.shows("geometry"));
  }

  projected({ lines }) {
    return lines.map((line) => line.map((point) => this.camera.project(point)));
  }

  under(context, chosen) {
    if (this.switches.shows("grid")) this.grid(context);
    for (const drawing of this.visibleDrawings()) {
      const lines = this.projected(drawing), isThin = drawing.named || drawing.failure || drawing.shape === "WIRES";
      const isChosen = drawing.named && chosen?.source === drawing.source && chosen.line === drawing.line;
      if (isChosen) strokeLines(context, lines, "#ffd54a", 7);
      strokeLines(context, lines, drawing.colour, isThin ? 0.9 : 2);
      if (drawing.shape !== "POINT") continue;
      if (isChosen) drawDot(context, lines[0][0], 9, "#ffd54a");
      drawDot(context, lines[0][0], 2.5, "#4a5563");
    }
    if (this.path.axes.length && this.switches.shows("whiskers")) this.whiskers(context);
    if (chosen) this.highlight(context, chosen.runs, "#ffd54a", 8);
  }

  over(context, position, chosen) {
    const { path, camera } = this, vertex = Math.ceil(position), stretch = path.stretchAt(vertex);
    if (stretch && path.pen(vertex) === Pen.cut && this.switches.allows(stretch) && position < vertex) {
      const ends = [vertex - 1, position].map((place) => camera.project(path.poseAt(place).tip));
      strokeLines(context, [ends], facts.tools[stretch.tool].colour, 1.7);
    }
    if (this.switches.shows("holes")) this.holes(context, position);
    if (this.switches.shows("arrows")) this.arrows(context, position);
    if (chosen) this.highlight(context, chosen.runs, INK, 2);
    if (stretch && this.switches.shows("cutter")) {
      drawCutter(context, camera, path.poseAt(position), facts.shapes[stretch.cutter], facts.tools[stretch.tool].colour);
    }
    this.axes(context);
    this.labels(context);
  }

  /** On the floor of the scene. */
  grid(context) {
    const { camera } = this, { half, centre } = facts, step = roundLength(Math.max(44 / camera.scale, this.path.size / 400));
    const at = (x, y) => camera.project([x, y, -half[2]]);
    const lines = [[[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(([x, y]) => at(x * half[0], y * half[1]))];
    for (const axis of [0, 1]) {
      for (let n = Math.ceil((centre[axis] - half[axis]) / step), left = 500; left-- && n * step <= centre[axis] + half[axis]; n++) {
        const place = n * step - centre[axis];
        lines.push(axis ? [at(-half[0], place), at(half[0], place)] : [at(place, -half[1]), at(place, half[1])]);
      }
    }
    strokeLines(context, lines, "#e6ebf0", 1);
  }

  /** Visits visible positions about `pitch` pixels apart along the path. They keep their places as the view changes. */
  along(pitch, visit) {
    const { path } = this, step = 2 ** Math.round(Math.log2(Math.max(pitch / this.camera.scale, path.length / MOST_TRIES)));
    for (let n = 0; (n + 1) * step <= path.length; n++) {
      // Uneven steps, so that the marks on evenly spaced passes do not fall in rows.
      const position = path.positionAt((n + 0.3 + 0.4 * (n * 0.618034 % 1)) * step), vertex = Math.ceil(position);
      const stretch = path.stretchAt(vertex);
      if (path.pen(vertex) && this.switches.allows(stretch, path.pen(vertex))) visit(position, vertex, stretch);
    }
  }

  arrows(context, now) {
    const { path, camera } = this, hasRoom = spacer(camera, path.count > 3000 ? 90 : 44);
    this.along(130, (position, vertex, stretch) => {
      const [from, to, at] = [vertex - 1, vertex, position].map((place) => camera.project(path.poseAt(place).tip));
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      // A move straight at the reader has no heading.
      if (length < 0.2 * camera.scale * (path.travel[vertex] - path.travel[vertex - 1]) || !hasRoom(at)) return;
      const colour = `rgb(${channels(facts.tools[stretch.tool].colour, position > now)})`;
      drawArrow(context, at, [(to[0] - from[0]) / length, (to[1] - from[1]) / length], colour);
    });
  }

  whiskers(context) {
    const { path, camera } = this, hasRoom = spacer(camera, 10), lines = [];
    const length = Math.min(facts.whisker, 90 / camera.scale);
    this.along(18, (position, vertex) => {
      const { tip, axis } = path.poseAt(position), foot = camera.project(tip);
      if (path.pen(vertex) === Pen.cut && hasRoom(foot)) lines.push([foot, camera.project(add(tip, axis, length))]);
    });
    strokeLines(context, lines, "#66727f", 0.7);
  }

  holes(context, now) {
    const { path, camera } = this, { tops, radii, vertices } = path.holes, [a, b, c, d, e, f, g, h] = camera.matrix();
    const hasRoom = vertices.length > MOST_TRIES ? spacer(camera, 24) : (at) => camera.sees(at, camera.width);
    const stride = Math.ceil(vertices.length / 50000), rims = new Map();
    for (let n = 0; n < vertices.length; n += stride) {
      const top = triple(tops, n), stretch = path.stretchAt(vertices[n]);
      const x = a * top[0] + b * top[1] + c * top[2] + d, y = e * top[0] + f * top[1] + g * top[2] + h;
      if (!this.switches.allows(stretch) || !hasRoom([x, y])) continue;
      const radius = Math.max(radii[n], 4 / camera.scale), [first, second] = across(path.axis(vertices[n]));
      const sides = Math.round(clamp(4 * Math.sqrt(radius * camera.scale), 10, 72));
      const rim = Array.from({ length: sides + 1 }, (_, side) => 2 * Math.PI * side / sides)
        .map((angle) => camera.project(add(add(top, first, radius * Math.cos(angle)), second, radius * Math.sin(angle))));
      const colour = `rgb(${channels(facts.tools[stretch.tool].colour, vertices[n] > now + 1)})`;
      if (!rims.has(colour)) rims.set(colour, []);
      rims.get(colour).push(rim);
    }
    rims.forEach((lines, colour) => strokeLines(context, lines, colour, 1.2));
  }

  /** Of very many segments, a sample. */
  highlight(context, runs, colour, width) {
    const at = (vertex) => this.camera.project(triple(this.path.tips, vertex)), lines = [];
    const stride = Math.ceil(runs.reduce((count, [first, last]) => count + last - first + 1, 0) / MOST_TRIES);
    let seen = 0;
    for (const [first, last] of runs) {
      for (let n = first + (stride - seen % stride) % stride; n <= last; n += stride) {
        lines.push([at(this.path.pen(n) ? n - 1 : n), at(n)]);
      }
      seen += last - first + 1;
    }
    context.lineCap = "round";
    strokeLines(context, lines, colour, width);
    context.lineCap = "butt";
  }

  /** The scale bar, and the axes: at the origin, or in a corner while that is out of view. */
  axes(context) {
    const { camera } = this, origin = camera.project(facts.centre.map((part) => -part));
    const [x, y] = camera.sees(origin) ? origin : [52, camera.height - 52];
    Object.assign(context, { font: "bold 11px sans-serif", textAlign: "center", textBaseline: "middle" });
    for (const [name, colour, way] of AXES) {
      const dx = dot(way, camera.right), dy = -dot(way, camera.up), length = Math.hypot(dx, dy);
      if (length < 0.15) continue;
      strokeLines(context, [[[x, y], [x + 32 * dx, y + 32 * dy]]], colour, 1.5);
      drawArrow(context, [x + 32 * dx, y + 32 * dy], [dx / length, dy / length], colour);
      drawText(context, name, x + (32 + 13 / length) * dx, y + (32 + 13 / length) * dy, colour);
    }
    if (camera.sees(origin)) [[4.5, INK], [3.3, "#fff"]].forEach(([radius, colour]) => drawDot(context, origin, radius, colour));
    const length = roundLength(50 / camera.scale), right = camera.width - 14, left = right - length * camera.scale, foot = camera.height - 12;
    strokeLines(context, [[[left, foot - 6], [left, foot], [right, foot], [right, foot - 6]]], INK, 1.2);
    Object.assign(context, { font: "11px sans-serif", textAlign: "right" });
    drawText(context, `${Number(length.toPrecision(1))} ${facts.units}`, left - 6, foot - 3, INK);
  }

  /** A label that would cover another is left out until the reader zooms in. */
  labels(context) {
    const taken = [], { camera } = this;
    context.textAlign = "left";
    for (const drawing of this.visibleDrawings().filter((drawing) => !drawing.named || this.switches.shows("labels"))) {
      if (taken.length >= camera.width * camera.height / 5000) break;
      const points = drawing.lines.flat(), isLine = drawing.shape === "LINE", gap = drawing.failure ? 11 : 5;
      const anchors = Array.from({ length: drawing.shape === "POINT" ? 1 : 12 }, (_, n) => camera.project(
        isLine ? between(points[1], points[0], n / 11) : points[Math.floor(points.length * ((n + 1) % 12) / 12) * (drawing.shape !== "POINT")]));
      if (drawing.failure) {
        const [x, y] = anchors[0], arms = [[[x - 7, y - 7], [x + 7, y + 7]], [[x - 7, y + 7], [x + 7, y - 7]]];
        strokeLines(context, arms, "#fff", 6);
        strokeLines(context, arms, RED, 3);
      }
      context.font = drawing.named ? "11px sans-serif" : "bold 12px sans-serif";
      const width = context.measureText(drawing.label).width;
      const boxes = anchors.flatMap(([x, y]) => [[x + gap, y - 8], [x - gap - width, y - 8], [x + gap, y + 9], [x - gap - width, y + 9]]);
      const isFree = ([x, y]) => camera.sees([x, y], -6) && camera.sees([x + width, y])
        && taken.every(([left, middle, right]) => Math.abs(middle - y) > 13 || x > right + 3 || x + width < left - 3);
      const box = boxes.find(isFree);
      if (!box) continue;
      taken.push([...box, box[0] + width]);
      drawText(context, drawing.label, ...box, drawing.named ? "#4a5563" : drawing.colour);
    }
  }
}
