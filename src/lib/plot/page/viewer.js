// Joins the parts, and owns the state: where the tool is, whether it is playing, and what has been chosen.
// The user's text only ever goes into the page as text nodes, and is never parsed.

/** Pixels from a move within which a click chooses it. */
const REACH = 8;

class Viewer {
  path = new Path();
  camera = new Camera();
  switches = new Switches();
  marks = new Marks(this.path, this.camera, this.switches);
  listing = new Listing(this.path, (source, line) => this.chooseLine(source, line));
  position = this.path.last;
  /** Until the reader moves the tool, the source is left at its top. */
  isTracking = false;
  isPlaying = false;
  /** A line of a source, and the `runs` of segments that are lit for it. */
  chosen = null;
  isDue = false;
  lastFrame = NaN;

  constructor() {
    document.title = element("title").textContent = facts.title;
    element("summary").textContent = facts.summary;
    Object.assign(element("failure"), { textContent: facts.failure, hidden: facts.failure === null });
    element("notes").textContent = facts.notes.join("\n");
    const warn = (text) => { element("notes").append(`\n${text}`); this.redraw(); };
    this.layer = new PathLayer(element("path"), this.path, this.camera, this.switches, warn);
    this.addSwitches();
    this.addControls();
    const measure = () => this.camera.resize(element("stage").clientWidth || 1, element("stage").clientHeight || 1);
    measure();
    this.turnTo(facts.view);
    new ResizeObserver(() => { measure(); this.redraw(); }).observe(element("stage"));
    this.listing.reveal(this.listing.marked.failed);
  }

  addSwitches() {
    const { path, switches } = this, has = (test) => facts.drawings.some(test);
    const tools = facts.tools.map(({ label, colour, moves }, key) => moves && { key, label, colour });
    const layers = [
      ["cutter", "Cutter", path.count], ["rapids", "Rapids (dashed)", path.count], ["arrows", "Direction", path.count],
      ["holes", "Holes", path.holes.radii.length], ["whiskers", "Tool axes", path.axes.length],
      ["geometry", "Points, lines, circles", has(({ named }) => named)], ["labels", "Names", has(({ named }) => named)], ["grid", "Grid", true],
    ];
    this.addSection("tools", switches.tools, tools);
    this.addSection("operations", switches.operations, facts.operations.map((label, key) => ({ key, label })));
    this.addSection("layers", switches.layers, layers.map(([key, label, isThere]) => isThere && { key, label }));
  }

  /** A box for each entry that is not false. `off` holds the keys of those that are switched off. */
  addSection(id, off, entries) {
    const section = element(id), make = (tag, parent, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
    const boxes = entries.filter(Boolean).map(({ key, label, colour }) => {
      const row = make("label", section, { title: label }), box = make("input", row, { type: "checkbox", checked: !off.has(key) });
      if (colour) make("i", row).style.background = colour;
      make("span", row, { textContent: label });
      box.onchange = () => { box.checked ? off.delete(key) : off.add(key); this.redraw(); };
      return box;
    });
    section.hidden = !boxes.length;
    for (const [textContent, checked] of boxes.length > 1 ? [["all", true], ["none", false]] : []) {
      make("button", section.firstElementChild, { textContent, onclick: () => boxes.forEach((box) => Object.assign(box, { checked }).onchange()) });
    }
  }

  addControls() {
    const { path, camera } = this, fit = () => { camera.fit(); this.redraw(); };
    followPointers(element("stage"), camera, { onChange: () => this.redraw(), onClick: (x, y) => this.chooseMove(x, y) });
    for (const button of document.querySelectorAll("[data-view]")) button.onclick = () => this.turnTo(button.dataset.view);
    element("fit").onclick = fit;
    element("play").onclick = () => this.play(!this.isPlaying);
    element("back").onclick = () => this.stepBy(-1);
    element("forward").onclick = () => this.stepBy(1);
    element("scrub").oninput = ({ target }) => this.goTo(path.positionAt(target.value * path.length));
    const keys = {
      " ": () => this.play(!this.isPlaying), ArrowLeft: () => this.stepBy(-1), ArrowRight: () => this.stepBy(1),
      Home: () => this.goTo(0), End: () => this.goTo(path.last), f: fit, Escape: () => this.choose(null),
      ...Object.fromEntries(Object.keys(VIEWS).map((view, n) => [n + 1, () => this.turnTo(view)])),
    };
    // A button that has been clicked gives the keys back.
    document.onclick = ({ target, detail }) => { if (detail && target.matches("button")) target.blur(); };
    document.onkeydown = (event) => {
      const isTaken = event.target.matches(event.key === " " ? "button, select, [type=checkbox]" : "select");
      const act = keys[event.key] ?? keys[event.key.toLowerCase()];
      if (!act || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      act();
    };
  }

  turnTo(view) {
    this.camera.face(...VIEWS[view]);
    this.camera.fit();
    this.redraw();
  }

  goTo(position) {
    Object.assign(this, { position, isTracking: true });
    this.redraw();
  }

  /** The first position from `position` on that is in no tool or operation that is switched off. */
  nextShown(position) {
    const stretch = this.path.stretches.find((stretch) => stretch.end - 1 > position && this.switches.allows(stretch));
    return stretch ? Math.max(position, stretch.first - 1 + 1e-6) : this.path.last;
  }

  /** To the end of the next move that is shown, or of the one before. */
  stepBy(way) {
    const { path } = this;
    let vertex = way > 0 ? Math.floor(this.position) + 1 : Math.ceil(this.position) - 1;
    while (vertex > 0 && vertex < path.last && !(path.kinds[vertex] >> 2 && this.switches.allows(path.stretchAt(vertex)))) vertex += way;
    this.play(false);
    this.goTo(clamp(vertex, 0, path.last));
  }

  play(isPlaying) {
    if (isPlaying && this.position === this.path.last) this.goTo(0);
    this.isPlaying = isPlaying && this.path.count > 1;
    element("play").textContent = this.isPlaying ? "Pause" : "Play";
    this.redraw();
  }

  /** At 1×, the tool crosses the scene in four seconds, or faster if the whole path would take over two minutes. */
  advance(seconds) {
    const { path } = this, speed = Math.max(path.size / 4, path.length / 120) * element("speed").value;
    this.goTo(this.nextShown(path.positionAt(path.travelAt(this.position) + speed * seconds)));
    if (this.position === path.last) this.play(false);
  }

  placeOf(vertex) {
    return { source: this.path.stretchAt(vertex).source, line: this.path.lines[vertex] };
  }

  choose(chosen) {
    this.chosen = chosen;
    this.listing.mark("chosen", chosen);
    this.redraw();
  }

  chooseMove(x, y) {
    const position = this.layer.pick(x, y, REACH);
    if (position === null) return this.choose(null);
    const move = this.path.moveAt(Math.ceil(position));
    this.play(false);
    this.goTo(move[1]);
    this.choose({ ...this.placeOf(move[1]), runs: [move] });
    this.listing.reveal(this.chosen);
  }

  /** The tool goes to the end of the line's first run of moves, and on each further click to the next. */
  chooseLine(source, line) {
    const runs = this.path.runsOf(source, line), isAgain = this.chosen?.source === source && this.chosen.line === line;
    const end = (isAgain && runs.find(([, last]) => last > this.position) || runs[0])?.[1];
    this.play(false);
    this.choose({ source, line, runs });
    if (end === undefined) return;
    this.goTo(end);
    const tip = triple(this.path.tips, end);
    if (!this.camera.sees(this.camera.project(tip))) this.camera.target = tip;
  }

  describe() {
    const { path, position } = this;
    if (!path.count) return "There are no moves.";
    const vertex = Math.ceil(position), end = path.moveAt(vertex)[1], stretch = path.stretchAt(vertex), { tip, axis } = path.poseAt(position);
    const kind = MOVE_NAMES[path.kinds[end] >> 2], feed = ["feed", "arc", "hole"].includes(kind) && path.feedAt(vertex);
    const words = (letters, numbers, decimals) => numbers.map((number, n) => `${letters[n]} ${Number(number.toFixed(decimals))}`).join("  ");
    const file = facts.sources.find(({ number }) => number === stretch.source)?.name.split(/[/\\]/).at(-1);
    return [
      `move ${path.made[end]} of ${facts.moves}: ${kind}`, words("XYZ", add(tip, facts.centre), facts.units === "mm" ? 3 : 4),
      path.axes.length && words("IJK", axis, 3), feed && `F ${Number(feed.toPrecision(5))}`,
      path.lines[vertex] && `${file ? `${file}:` : "line "}${path.lines[vertex]}`,
      facts.tools[stretch.tool].label, facts.operations[stretch.operation],
    ].filter(Boolean).join("  ·  ");
  }

  redraw() {
    if (this.layer) this.layer.isStale = true;
    this.wantFrame();
  }

  wantFrame() {
    if (!this.isDue) requestAnimationFrame((now) => this.frame(now));
    this.isDue = true;
  }

  frame(now) {
    const { path, layer, camera, marks } = this, took = now - this.lastFrame;
    if (this.isPlaying) this.advance(Math.min(took || 16, 250) / 1000);
    this.isDue = false;
    const hasChanged = layer.isStale;
    layer.step(now, took, this.position);
    if (hasChanged) {
      marks.under(freshContext(element("under"), camera), this.chosen);
      marks.over(freshContext(element("over"), camera), this.position, this.chosen);
      element("readout").textContent = this.describe();
      element("scrub").value = path.length ? path.travelAt(this.position) / path.length : 1;
      if (this.isTracking && path.count) this.listing.mark("current", this.placeOf(Math.ceil(this.position)));
    }
    // The frame after one with work in it tells how long that work took.
    const goesOn = hasChanged || layer.drawn > 0 || !layer.isFinal || this.isPlaying;
    this.lastFrame = goesOn ? now : NaN;
    if (goesOn) this.wantFrame();
  }
}

const viewer = new Viewer();
