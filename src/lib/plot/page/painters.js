// Two ways to draw a range of a level's segments, each on a canvas of its own that is not in the page.

/** Of the part of the path that the tool has yet to cut, the share of its colour that is left. */
const AHEAD = 0.25;
/** Pixels in a rapid's dash and gap. */
const DASH = [5, 4];

function channels(colour, isAhead) {
  const strength = isAhead ? AHEAD : 1;
  return [1, 3, 5].map((at) => Math.round(255 - (255 - parseInt(colour.slice(at, at + 2), 16)) * strength));
}

function sizeCanvas(canvas, { width, height }) {
  const [x, y] = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  if (canvas.width !== x || canvas.height !== y) Object.assign(canvas, { width: x, height: y });
}

/** A cleared context that draws in CSS pixels. */
function freshContext(canvas, camera) {
  sizeCanvas(canvas, camera);
  const context = canvas.getContext("2d");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, camera.width + 1, camera.height + 1);
  context.lineJoin = "round";
  return context;
}

/** Wide, smooth lines for short paths, and the stand-in where there is no WebGL. */
class PlainPainter {
  canvas = document.createElement("canvas");

  constructor(path) {
    this.tips = path.tips;
    this.lineWidth = path.count < 3000 ? 1.7 : 1;
  }

  begin(camera) {
    this.context = freshContext(this.canvas, camera);
    this.matrix = camera.matrix();
    this.camera = camera;
  }

  draw({ pairs }, start, end, colour, isRapid) {
    const { context, tips } = this, { width, height } = this.camera, [a, b, c, d, e, f, g, h] = this.matrix;
    context.strokeStyle = `rgb(${colour})`;
    context.lineWidth = isRapid ? 1 : this.lineWidth;
    context.setLineDash(isRapid ? DASH : []);
    // A long path that crosses itself is slow to stroke as one.
    for (let piece = start; piece < end; piece += 200) {
      context.beginPath();
      for (let n = piece, at = -1; n < Math.min(piece + 200, end); n++) {
        const i = 3 * pairs[2 * n], j = 3 * pairs[2 * n + 1];
        const x0 = a * tips[i] + b * tips[i + 1] + c * tips[i + 2] + d, y0 = e * tips[i] + f * tips[i + 1] + g * tips[i + 2] + h;
        const x1 = a * tips[j] + b * tips[j + 1] + c * tips[j + 2] + d, y1 = e * tips[j] + f * tips[j + 1] + g * tips[j + 2] + h;
        if (Math.max(x0, x1) < 0 || Math.max(y0, y1) < 0 || Math.min(x0, x1) > width || Math.min(y0, y1) > height) continue;
        if (i !== at) context.moveTo(x0, y0);
        context.lineTo(x1, y1);
        at = j;
      }
      context.stroke();
    }
  }
}

const VERTEX_SHADER = `#version 300 es
  layout(location = 0) in vec3 tip;
  layout(location = 1) in float way;
  uniform vec4 rows[3];
  out float along, height;
  void main() {
    vec4 point = vec4(tip, 1);
    gl_Position = vec4(dot(rows[0], point), dot(rows[1], point), dot(rows[2], point), 1);
    along = way;
    height = tip.z;
  }`;

const FRAGMENT_SHADER = `#version 300 es
  precision highp float;
  in float along, height;
  uniform vec3 colour;
  uniform float dashes;
  uniform vec2 relief;
  out vec4 pixel;
  void main() {
    if (fract(along * dashes) > 0.56) discard;
    float light = clamp(height * relief.x + relief.y, -0.35, 0.35);
    pixel = vec4(light < 0.0 ? colour * (1.0 + light) : mix(colour, vec3(1), light), 1);
  }`;

/** Near lines hide far ones, and high cuts are lighter, so that a dense path still has a shape. */
class WebGlPainter {
  /** Or `null`, where the browser has no WebGL 2. */
  static open(path) {
    const gl = document.createElement("canvas").getContext("webgl2", { preserveDrawingBuffer: true, antialias: false });
    const painter = gl && new WebGlPainter(gl, path);
    return painter && gl.getProgramParameter(painter.program, gl.LINK_STATUS) && !gl.getError() ? painter : null;
  }

  constructor(gl, path) {
    Object.assign(this, { gl, canvas: gl.canvas, program: gl.createProgram(), buffers: new Map(), size: path.size });
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    this.uniforms = Object.fromEntries(["rows", "colour", "dashes", "relief"].map((name) => [name, gl.getUniformLocation(this.program, name)]));
    // Dashes are measured along the rapids alone, which keeps the numbers small.
    const ways = new Float32Array(path.count);
    let low = Infinity, high = -Infinity;
    for (let n = 1, way = 0; n < path.count; n++) {
      if (path.pen(n) === Pen.rapid) way += path.travel[n] - path.travel[n - 1];
      ways[n] = way;
      if (path.pen(n) === Pen.cut && path.pen(n + 1) === Pen.cut) {
        low = Math.min(low, path.tips[3 * n + 2]);
        high = Math.max(high, path.tips[3 * n + 2]);
      }
    }
    const slope = high - low > 1e-4 * path.size ? 0.7 / (high - low) : 0;
    this.relief = slope ? [slope, -slope * (low + high) / 2] : [0, 0];
    [[path.tips, 3], [ways, 1]].forEach(([numbers, width], location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, numbers, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, width, gl.FLOAT, false, 0, 0);
    });
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
  }

  begin(camera) {
    const { gl } = this, matrix = camera.matrix();
    sizeCanvas(this.canvas, camera);
    gl.viewport(0, 0, this.canvas.width, this.canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const rows = matrix.map((number, n) => number * (n < 4 ? 2 / camera.width : -2 / camera.height));
    rows[3] -= 1;
    rows[7] += 1;
    this.rows = [...rows, ...camera.towards.map((part) => -0.8 * part / this.size)];
    this.dashes = camera.scale / (DASH[0] + DASH[1]);
  }

  draw(level, start, end, colour, isRapid, isAhead) {
    const { gl, buffers, uniforms } = this, isNew = !buffers.has(level);
    if (isNew) buffers.set(level, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffers.get(level));
    if (isNew) gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, level.pairs, gl.STATIC_DRAW);
    // What is yet to be cut lies behind all that has been.
    gl.uniform4fv(uniforms.rows, [...this.rows, isAhead ? 0.5 : -0.5]);
    gl.uniform3fv(uniforms.colour, colour.map((channel) => channel / 255));
    gl.uniform2fv(uniforms.relief, isRapid || isAhead ? [0, 0] : this.relief);
    gl.uniform1f(uniforms.dashes, isRapid ? this.dashes : 0);
    gl.drawElements(gl.LINES, 2 * (end - start), gl.UNSIGNED_INT, 8 * start);
  }
}
