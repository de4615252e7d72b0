// The path's own canvas. After a change it shows the finest level that fits in a frame. When nothing has changed for a
// moment, it draws every segment, a frame's worth at a time, and shows them once they are all there.

/** Up to this many segments, plain canvas lines look better and are quick enough. */
const MOST_PLAIN = 20000;
/** Milliseconds: a frame that is too slow, one that has time to spare, and the wait before refining. */
const SLOW = 42, QUICK = 22, REST = 120;

class PathLayer {
  /** Segments in a frame. It follows what this machine is seen to manage. */
  budget = 60000;
  /** What is left to draw of the finest level; `null` if that has not been begun. */
  queue = null;
  isStale = true;
  isFinal = false;
  drawn = 0;

  constructor(canvas, path, camera, switches, warn) {
    Object.assign(this, { canvas, path, camera, switches, levels: makeLevels(path) });
    const fallBack = () => {
      this.painter = new PlainPainter(path);
      this.budget = Math.min(this.budget, MOST_PLAIN);
      this.isStale = true;
    };
    const lacking = () => warn("This browser gives no WebGL 2, so the path is coarser while it moves.");
    const isLong = this.levels[0].count > MOST_PLAIN;
    this.painter = isLong ? WebGlPainter.open(path) : null;
    this.painter?.canvas.addEventListener("webglcontextlost", () => { fallBack(); lacking(); });
    if (!this.painter) fallBack();
    if (isLong && this.painter instanceof PlainPainter) lacking();
  }

  /** The ranges of a level to draw: what lies ahead of the tool, and then what lies behind it. */
  ranges(level, position) {
    const ahead = [], behind = [];
    for (const batch of level.batches.filter((batch) => this.switches.allows(batch, batch.pen))) {
      const { start, end } = batch, split = start + search(end - start, (n) => level.pairs[2 * (start + n) + 1] > position);
      if (split < end) ahead.push({ batch, start: split, end, isAhead: true });
      if (start < split) behind.push({ batch, start, end: split, isAhead: false });
    }
    return ahead.concat(behind);
  }

  /** Draws up to `most` segments from the front of `ranges`, and takes them off it. */
  paint(level, ranges, most) {
    let done = 0;
    for (; done < ranges.length && this.drawn < most; done++) {
      const range = ranges[done], { batch, start, isAhead } = range, end = Math.min(range.end, start + most - this.drawn);
      this.painter.draw(level, start, end, channels(facts.tools[batch.tool].colour, isAhead), batch.pen === Pen.rapid, isAhead);
      this.drawn += end - start;
      range.start = end;
      if (end < range.end) break;
    }
    ranges.splice(0, done);
  }

  show() {
    const context = freshContext(this.canvas, this.camera);
    context.resetTransform();
    context.drawImage(this.painter.canvas, 0, 0);
  }

  /** One frame's work. `took` is the milliseconds since the frame before, if that came straight before. */
  step(now, took, position) {
    if (took > SLOW && this.drawn) this.budget = Math.max(FEW, Math.min(this.budget, Math.floor(this.drawn * 0.7)));
    else if (took < QUICK && this.drawn > this.budget / 5) this.budget = Math.floor(this.budget * 1.3);
    this.drawn = 0;
    const finest = this.levels[0];
    if (this.isStale) {
      const level = this.levels.find(({ count }) => count <= this.budget) ?? this.levels.at(-1);
      Object.assign(this, { isStale: false, queue: null, changedAt: now, isFinal: level === finest });
      this.painter.begin(this.camera);
      this.paint(level, this.ranges(level, position), Infinity);
      this.show();
    } else if (!this.isFinal && now - this.changedAt > REST) {
      if (!this.queue) this.painter.begin(this.camera);
      this.queue ??= this.ranges(finest, position);
      this.paint(finest, this.queue, Math.max(this.budget, MOST_PLAIN));
      // Reading from the canvas makes the browser draw now, and not all at once when it is shown.
      this.canvas.getContext("2d").drawImage(this.painter.canvas, 0, 0, 1, 1, 0, 0, 1, 1);
      this.isFinal = this.queue.length === 0;
      if (this.isFinal) this.show();
    }
  }

  /** The position on the visible path that is nearest (x, y), if any is within `reach` pixels. Of several, the frontmost. */
  pick(x, y, reach) {
    const { pairs, batches } = this.levels[0], { tips } = this.path, [a, b, c, d, e, f, g, h] = this.camera.matrix();
    const [u, v, w] = this.camera.towards.map((part) => part / this.path.size);
    let best = Infinity, found = null;
    for (const { start, end, pen } of batches.filter((batch) => this.switches.allows(batch, batch.pen))) {
      for (let n = start; n < end; n++) {
        const i = 3 * pairs[2 * n], j = 3 * pairs[2 * n + 1];
        const x0 = a * tips[i] + b * tips[i + 1] + c * tips[i + 2] + d - x, y0 = e * tips[i] + f * tips[i + 1] + g * tips[i + 2] + h - y;
        const dx = a * tips[j] + b * tips[j + 1] + c * tips[j + 2] + d - x - x0, dy = e * tips[j] + f * tips[j + 1] + g * tips[j + 2] + h - y - y0;
        const t = clamp(-(x0 * dx + y0 * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const off = Math.sqrt((x0 + t * dx) ** 2 + (y0 + t * dy) ** 2);
        if (off > reach) continue;
        const cost = off - 3 * (u * tips[j] + v * tips[j + 1] + w * tips[j + 2]) + (pen === Pen.rapid ? 1 : 0);
        if (cost < best) [best, found] = [cost, pairs[2 * n] + Math.max(t, 1e-6)];
      }
    }
    return found;
  }
}
