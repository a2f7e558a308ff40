import { clamp, make } from "./dom.js";

/**
 * A list that has elements only for the rows in view.
 * @template T
 */
export class List {
  /** @type {T[]} */
  #items = [];
  #selected = -1;
  #body = make("div");
  #element;
  #options;

  /**
   * @param {HTMLElement} element
   * @param {object} options
   * @param {number} options.rowHeight
   * @param {(item: T, row: HTMLElement) => void} options.fill
   * @param {(item: T) => void} options.choose
   * @param {(item: T) => boolean} [options.isHeading]
   */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    this.#body.role = "presentation";
    element.tabIndex = 0;
    element.append(this.#body);
    element.addEventListener("scroll", () => this.#draw());
    element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#draw()).observe(element);
    this.#body.addEventListener("click", (event) => {
      const index = Math.floor((event.clientY - this.#body.getBoundingClientRect().top) / options.rowHeight);
      if (this.#isChoice(index)) this.#choose(index);
    });
  }

  /** @param {T[]} items */
  set(items) {
    this.#items = items;
    this.#selected = -1;
    this.#body.style.height = `${items.length * this.#options.rowHeight}px`;
    this.#draw();
  }

  /**
   * Marks the first item that passes a test, without choosing it.
   * @param {(item: T) => boolean} test
   * @param {boolean} reveal whether to scroll to it
   */
  mark(test, reveal = true) {
    this.#selected = this.#items.findIndex(test);
    if (reveal) this.#reveal();
    this.#draw();
  }

  /** Chooses the item that many rows on, passing over headings. @param {number} rows */
  move(rows) {
    const from = clamp(this.#selected + rows, 0, this.#items.length - 1);
    for (const direction of [Math.sign(rows), -Math.sign(rows)]) {
      for (let index = from; index in this.#items; index += direction) {
        if (this.#isChoice(index)) return this.#choose(index);
      }
    }
  }

  /** @param {number} index */
  #isChoice(index) {
    return index in this.#items && !this.#options.isHeading?.(this.#items[index]);
  }

  /** @param {number} index */
  #choose(index) {
    if (index === this.#selected) return;
    this.#selected = index;
    this.#reveal();
    this.#draw();
    this.#options.choose(this.#items[index]);
  }

  #reveal() {
    const { rowHeight } = this.#options;
    const top = this.#selected * rowHeight;
    const { scrollTop, clientHeight } = this.#element;
    const least = clamp(scrollTop, top + rowHeight - clientHeight, top);
    if (top >= 0) this.#element.scrollTop = Math.abs(least - scrollTop) > 3 * rowHeight ? top - clientHeight / 2 : least;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const page = Math.floor(this.#element.clientHeight / this.#options.rowHeight);
    const all = this.#items.length;
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -all, End: all }[event.key];
    if (!rows || event.shiftKey) return;
    event.preventDefault();
    this.move(rows);
  }

  #draw() {
    const { rowHeight } = this.#options;
    const first = Math.max(Math.floor(this.#element.scrollTop / rowHeight) - 8, 0);
    const count = Math.ceil(this.#element.clientHeight / rowHeight) + 16;
    this.#element.removeAttribute("aria-activedescendant");
    this.#body.replaceChildren(...this.#items.slice(first, first + count).map((_, i) => this.#row(first + i)));
  }

  /** @param {number} index */
  #row(index) {
    const { rowHeight, fill } = this.#options;
    const row = make("div", "row");
    Object.assign(row.style, { top: `${index * rowHeight}px`, height: `${rowHeight}px` });
    fill(this.#items[index], row);
    if (!this.#isChoice(index)) return Object.assign(row, { role: "presentation" });
    row.id = `${this.#element.id}-${index}`;
    row.role = this.#element.role === "tree" ? "treeitem" : "option";
    row.ariaSelected = String(index === this.#selected);
    if (index === this.#selected) this.#element.setAttribute("aria-activedescendant", row.id);
    return row;
  }
}
