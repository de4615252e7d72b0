// The scene that cl-plot wrote into the page. Points are measured from `facts.centre`.
// Segment n runs from vertex n - 1 to vertex n; a position is a vertex's number, or lies between two.

const element = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const facts = JSON.parse(element("facts").textContent);

// As in scene.rs.
const Pen = { up: 0, rapid: 1, cut: 2 };
const MOVE_NAMES = [null, "from", "rapid", "feed", "arc", "hole", "retract"];

function unpack(id, Type) {
  const text = element(id).textContent;
  element(id).remove();
  if (Uint8Array.fromBase64) return new Type(Uint8Array.fromBase64(text).buffer);
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = binary.charCodeAt(n);
  return new Type(bytes.buffer);
}

/** The first number from 0 to `count` at which `isPast` holds. It must hold from there on. */
function search(count, isPast) {
  let low = 0, high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const add = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const between = (a, b, fraction) => add(a, add(b, a, -1), fraction);
const triple = (numbers, n) => [numbers[3 * n], numbers[3 * n + 1], numbers[3 * n + 2]];

function normalized(vector) {
  const length = Math.hypot(...vector);
  return length > 0 ? vector.map((part) => part / length) : [0, 0, 1];
}

/** Two unit vectors square to a unit axis and to each other. */
function across(axis) {
  const first = normalized(cross(Math.abs(axis[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0], axis));
  return [first, cross(axis, first)];
}

class Path {
  tips = unpack("tips", Float32Array);
  /** Empty if the tool is always upright. */
  axes = unpack("axes", Int16Array);
  kinds = unpack("kinds", Uint8Array);
  lines = unpack("lines", Uint32Array);
  holes = {
    tops: unpack("hole-tops", Float32Array),
    radii: unpack("hole-radii", Float32Array),
    vertices: unpack("hole-vertices", Uint32Array),
  };
  feeds = { vertices: unpack("feed-vertices", Uint32Array), rates: unpack("feed-rates", Float32Array) };
  count = this.kinds.length;
  last = Math.max(this.count - 1, 0);
  size = 2 * Math.hypot(...facts.half);
  stretches = facts.stretches.map(([end, tool, operation, cutter, source], n, all) => (
    { first: n ? all[n - 1][0] : 0, end, tool, operation, cutter, source }
  ));
  /** At each vertex: the way that the tool has come, in which its swings count too, and the moves that it has made. */
  travel = new Float64Array(this.count);
  made = new Uint32Array(this.count);

  constructor() {
    const { tips, axes, kinds, travel, made } = this;
    const gap = (numbers, at) => Math.sqrt(
      (numbers[at] - numbers[at - 3]) ** 2 + (numbers[at + 1] - numbers[at - 2]) ** 2 + (numbers[at + 2] - numbers[at - 1]) ** 2);
    for (let n = 0, way = 0, moves = 0; n < this.count; n++) {
      if (kinds[n] & 3) way += Math.max(gap(tips, 3 * n), axes.length ? gap(axes, 3 * n) / 32767 * facts.whisker : 0);
      if (kinds[n] >> 2 >= 2 && kinds[n] >> 2 <= 5) moves++;
      travel[n] = way;
      made[n] = moves;
    }
    this.length = travel[this.last] ?? 0;
  }

  pen(vertex) {
    return this.kinds[vertex] & 3;
  }

  axis(vertex) {
    return this.axes.length ? normalized(triple(this.axes, vertex)) : [0, 0, 1];
  }

  stretchAt(vertex) {
    return this.stretches[search(this.stretches.length, (n) => this.stretches[n].end > vertex)];
  }

  poseAt(position) {
    const from = Math.floor(position), to = Math.ceil(position), fraction = position - from;
    const tip = between(triple(this.tips, from), triple(this.tips, to), fraction);
    return { tip, axis: normalized(between(this.axis(from), this.axis(to), fraction)) };
  }

  travelAt(position) {
    const from = Math.floor(position);
    return this.travel[from] + (this.travel[Math.ceil(position)] - this.travel[from]) * (position - from);
  }

  positionAt(way) {
    const to = search(this.count, (n) => this.travel[n] > way);
    if (to === 0 || to === this.count) return Math.min(to, this.last);
    return to - (this.travel[to] - way) / (this.travel[to] - this.travel[to - 1]);
  }

  /** The first and the last segment of the move that a segment belongs to. */
  moveAt(segment) {
    let first = segment, last = segment;
    while (first > 0 && !(this.kinds[first - 1] >> 2)) first--;
    while (last < this.last && !(this.kinds[last] >> 2)) last++;
    return [first, last];
  }

  /** The runs of segments that a line of a source made, each as its first and its last. */
  runsOf(source, line) {
    const runs = [];
    for (const { first, end } of this.stretches.filter((stretch) => stretch.source === source)) {
      for (let n = first; n < end; n++) {
        if (this.lines[n] !== line) continue;
        if (runs.at(-1)?.[1] === n - 1) runs.at(-1)[1] = n;
        else runs.push([n, n]);
      }
    }
    return runs;
  }

  /** Length per minute, or 0. */
  feedAt(vertex) {
    const { vertices, rates } = this.feeds;
    return rates[search(vertices.length, (n) => vertices[n] > vertex) - 1] ?? 0;
  }
}

/** What the reader has switched off. */
class Switches {
  tools = new Set();
  operations = new Set();
  layers = new Set(facts.hidden);

  shows(layer) {
    return !this.layers.has(layer);
  }

  allows({ tool, operation }, pen = Pen.cut) {
    return !this.tools.has(tool) && !this.operations.has(operation) && (pen !== Pen.rapid || this.shows("rapids"));
  }
}
