/** @import { SheetRow } from "./types.js" */
import { byName, counted, find, findAs, make, matcher } from "./dom.js";
import { lanesOf, markOf } from "./events.js";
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
    this.#lines.sort(byName);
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
  const lanes = lanesOf(events.slice(0, MOST_MARKS), length);
  const marks = lanes.flatMap((lane, index) =>
    lane.map((event) => {
      const mark = markOf(event, length);
      mark.style.top = `${(100 * (index + 0.5)) / lanes.length}%`;
      if (event.hold) mark.style.maxHeight = `${100 / lanes.length}%`;
      return mark;
    }),
  );
  row.append(Object.assign(make("span", "name", name), { title: name }), make("span", "strip", ...marks), make("span", "meta", `${length} f`));
}
