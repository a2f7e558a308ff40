/** @import { SheetRow } from "./types.js" */
import { counted, find, findAs, make, matcher } from "./dom.js";
import { markOf } from "./events.js";
import { List } from "./list.js";

/** @typedef {SheetRow & {clip: number, text: string}} Line */

/** The most events that one small timeline shows. */
const MOST_MARKS = 100;

/** All animations of a file of events, each as a small timeline. */
export class Sheet {
  /** @type {Line[]} */
  #lines = [];
  #marked = -1;
  #search = findAs("#sheet-search", HTMLInputElement);

  /** @param {(clip: number) => void} choose */
  constructor(choose) {
    /** @type {List<Line>} */
    this.list = new List(find("#sheet-list"), { rowHeight: 34, fill: fillLine, choose: ({ clip }) => choose(clip) });
    this.#search.addEventListener("input", () => this.#filter());
  }

  /** @param {SheetRow[]} rows */
  set(rows) {
    this.#lines = rows.map((row, clip) => {
      const words = row.events.flatMap(({ name, details = [] }) => [name, ...details]);
      return { ...row, clip, text: `${row.name} ${words.join(" ")}`.toLowerCase() };
    });
    this.#filter();
  }

  /** @param {number} clip */
  mark(clip) {
    this.#marked = clip;
    this.list.mark((line) => line.clip === clip);
  }

  #filter() {
    const matches = matcher(this.#search.value);
    const found = this.#lines.filter(({ text }) => matches(text));
    const all = counted(this.#lines.length, "animation");
    find("#sheet-count").textContent = found.length === this.#lines.length ? all : `${found.length} of ${all}`;
    this.list.set(found);
    this.mark(this.#marked);
  }
}

/** @param {Line} line @param {HTMLElement} row */
function fillLine({ name, length, events }, row) {
  const shown = events.slice(0, MOST_MARKS);
  const holds = [...new Set(shown.filter(({ hold }) => hold).map((event) => event.name))];
  const marks = shown.map((event) => {
    const mark = markOf(event, length);
    if (event.hold) mark.style.top = `${(100 * ((holds.indexOf(event.name) % 4) + 0.5)) / Math.min(holds.length, 4)}%`;
    return mark;
  });
  row.append(Object.assign(make("span", "name", name), { title: name }), make("span", "strip", ...marks), make("span", "meta", `${length} f`));
}
