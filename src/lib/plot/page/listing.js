// The source beside the path. Only the rows in view are in the page, so a file of millions of lines scrolls freely.

/** Pixels in a row, as in page.css, and in the tallest element that every browser allows. */
const ROW = 18, TALLEST = 8e6;

class Listing {
  files = facts.sources.filter(({ text }) => text !== null);
  scroller = element("scroller");
  /** The source and line that each class of row marks. */
  marked = { current: null, chosen: null, failed: facts.drawings.find(({ failure }) => failure) };

  constructor(path, onChoice) {
    this.path = path;
    if (!this.files.length) return;
    element("listing").hidden = false;
    element("files").append(...this.files.map(({ name }, n) => new Option(name, n)));
    element("files").onchange = (event) => this.open(this.files[event.target.value]);
    // Not on a click: the row may have been drawn again before the button is let go.
    element("rows").onpointerdown = ({ target, button }) => {
      if (target.dataset.line && button === 0) onChoice(this.file.number, Number(target.dataset.line));
    };
    this.scroller.onscroll = () => this.render();
    new ResizeObserver(() => this.render()).observe(this.scroller);
    this.open(this.files[0]);
  }

  open(file) {
    if (!file.starts) {
      file.starts = [0];
      for (let at = file.text.indexOf("\n"); at >= 0; at = file.text.indexOf("\n", at + 1)) file.starts.push(at + 1);
      file.count = file.starts.length - 1;
      file.moves = new Uint8Array(file.count + 1);
      for (const { first, end } of this.path.stretches.filter(({ source }) => source === file.number)) {
        for (let n = first; n < end; n++) file.moves[this.path.lines[n]] = 1;
      }
    }
    this.file = file;
    element("files").value = this.files.indexOf(file);
    element("reel").style.height = `${Math.min((file.count + 1) * ROW, TALLEST)}px`;
    element("rows").style.setProperty("--digits", `${String(file.count).length + 1}ch`);
    this.scroller.scrollTop = 0;
    this.render();
  }

  /** The rows that fit in view, and the rows that one pixel of scrolling moves by. */
  measure() {
    const { clientHeight, scrollHeight } = this.scroller, fitting = Math.floor(clientHeight / ROW);
    const rate = Math.max(this.file.count - fitting, 0) / Math.max(scrollHeight - clientHeight, 1);
    return { fitting, rate, above: Math.round(this.scroller.scrollTop * rate) };
  }

  render() {
    const { text, starts, count, moves, number } = this.file, { fitting, above } = this.measure(), rows = [];
    for (let line = above + 1; line <= Math.min(above + fitting, count); line++) {
      const row = document.createElement("div");
      row.dataset.line = line;
      row.textContent = text.slice(starts[line - 1], Math.min(starts[line] - 1, starts[line - 1] + 2000));
      row.classList.toggle("moves", moves[line] === 1);
      for (const [name, place] of Object.entries(this.marked)) row.classList.toggle(name, place?.source === number && place.line === line);
      rows.push(row);
    }
    element("rows").replaceChildren(...rows);
  }

  /** Marks a line, or none, and brings it into view. */
  mark(name, place) {
    const before = this.marked[name];
    this.marked[name] = place;
    if (!this.file || before?.source === place?.source && before?.line === place?.line) return;
    this.reveal(place);
    this.render();
  }

  reveal(place) {
    const file = place?.line && this.files.find(({ number }) => number === place.source);
    if (!file) return;
    if (file !== this.file) this.open(file);
    const { fitting, rate, above } = this.measure();
    if (rate && (place.line <= above || place.line > above + fitting)) this.scroller.scrollTop = (place.line - fitting / 2) / rate;
  }
}
