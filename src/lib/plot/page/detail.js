// Levels of detail: the path with ever fewer segments, for when there is no time to draw them all.
// A level has `pairs`, the two vertices of each segment, and `batches` of pairs that share a tool, an operation and a pen.

/** Vertices that are ranked together. It bounds the work on the worst of paths. */
const BLOCK = 256;
/** Segments that any machine can draw in a frame. */
const FEW = 4000;

/** For each vertex, the square of how far the path would stray without it, by Douglas and Peucker's splitting. */
function rank(path) {
  const { tips, kinds } = path, worth = new Float32Array(path.count).fill(Infinity);
  function split(from, to, most) {
    if (to - from < 2) return;
    const x = tips[3 * from], y = tips[3 * from + 1], z = tips[3 * from + 2];
    const dx = tips[3 * to] - x, dy = tips[3 * to + 1] - y, dz = tips[3 * to + 2] - z;
    const square = dx * dx + dy * dy + dz * dz || 1;
    let farthest = (from + to) >> 1, far = 0;
    for (let n = from + 1; n < to; n++) {
      const px = tips[3 * n] - x, py = tips[3 * n + 1] - y, pz = tips[3 * n + 2] - z;
      const t = clamp((px * dx + py * dy + pz * dz) / square, 0, 1);
      const ex = px - t * dx, ey = py - t * dy, ez = pz - t * dz, off = ex * ex + ey * ey + ez * ez;
      if (off > far) { far = off; farthest = n; }
    }
    const kept = worth[farthest] = Math.min(far, most);
    split(from, farthest, kept);
    split(farthest, to, kept);
  }
  for (const { first, end } of path.stretches) {
    for (let n = Math.max(first, 1), from = n - 1; n < end; n++) {
      if (n + 1 < end && n - from < BLOCK && (kinds[n + 1] & 3) === (kinds[n] & 3)) continue;
      split(from, n, Infinity);
      from = n;
    }
  }
  return worth;
}

/** The level whose vertices are those that `keeps`, and of whose segments one in `stride` is left. */
function makeLevel(path, keeps, stride) {
  const groups = new Map();
  for (const stretch of path.stretches) {
    const key = `${stretch.tool} ${stretch.operation}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(stretch);
  }
  const pairs = new Uint32Array(2 * path.count), batches = [];
  let count = 0, seen = 0;
  for (const pen of [Pen.rapid, Pen.cut]) {
    for (const stretches of groups.values()) {
      const start = count;
      for (const { first, end } of stretches) {
        for (let n = Math.max(first, 1), from = n - 1; n < end; n++) {
          if (!keeps(n)) continue;
          if (path.pen(n) === pen && seen++ % stride === 0) {
            pairs[2 * count] = from;
            pairs[2 * count++ + 1] = n;
          }
          from = n;
        }
      }
      if (count > start) batches.push({ tool: stretches[0].tool, operation: stretches[0].operation, pen, start, end: count });
    }
  }
  return { pairs: pairs.slice(0, 2 * count), count, batches };
}

/** Finest first, each with about a quarter of the segments of the last. */
function makeLevels(path) {
  const levels = [makeLevel(path, () => true, 1)];
  if (levels[0].count <= FEW) return levels;
  const worth = rank(path);
  const sample = Float32Array.from({ length: 5000 }, (_, n) => worth[Math.floor(n * 0.6180339887 % 1 * path.count)]).sort();
  // Straying farther would change the shape, so after that whole segments are left out instead.
  const coarsest = (path.size / 300) ** 2;
  for (let share = 1 / 4; levels.at(-1).count > FEW; share /= 4) {
    const least = Math.min(sample[Math.floor(sample.length * (1 - share))], coarsest);
    const kept = worth.reduce((count, value) => count + (value > least), 0);
    levels.push(makeLevel(path, (n) => worth[n] > least, Math.max(1, Math.round(kept / (share * path.count)))));
  }
  return levels;
}
