/** @import { Choice, ListedFile, Listing } from "./types.js" */
/** @import { Entry, Group } from "./entries.js" */
import { counted, find, findAs, icon, make, matcher } from "./dom.js";
import { groupFiles, rowsOf, sameEntry, shortener } from "./entries.js";
import { List } from "./list.js";

/** The searchable list of all that the paths hold. */
export class Library {
  /** @type {Map<string, ListedFile>} */
  files = new Map();
  shorten = shortener([]);
  /** @type {Group[]} */
  #groups = [];
  /** @type {Entry[]} */
  #entries = [];
  /** @type {Choice | undefined} */
  #marked;
  #search = findAs("#search", HTMLInputElement);
  #kind = findAs("#kind", HTMLSelectElement);

  /** @param {(choice: Choice) => void} choose */
  constructor(choose) {
    /** @type {List<Entry | string>} */
    this.list = new List(find("#list"), {
      rowHeight: 27,
      fill: fillRow,
      isHeading: (row) => typeof row === "string",
      choose: (row) => typeof row !== "string" && choose(row.choice),
    });
    for (const control of [this.#search, this.#kind]) {
      control.addEventListener("input", () => {
        find("#list").scrollTop = 0;
        this.#filter();
        if (!this.#search.value) this.mark(this.#marked);
      });
    }
    this.#search.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      const first = this.#entries.find(this.#test());
      if (!first) return;
      choose(first.choice);
      find("#list").focus();
    });
  }

  /** @param {Listing} listing */
  set(listing) {
    this.files = new Map(listing.files?.map((file) => [file.path, file]));
    this.shorten = shortener(listing.paths);
    this.#groups = groupFiles(listing);
    this.#entries = this.#groups.flatMap(({ head, children }) => (head ? [head, ...children] : children));
    this.#filter();
  }

  /** Returns the entry of a choice, or else another of its file. @param {Choice} choice */
  nearest(choice) {
    return this.#entries.find((entry) => sameEntry(entry.choice, choice)) ?? this.#entries.find(({ file }) => file.path === choice.file);
  }

  /** Returns what to show at first: something that moves, if there is any. */
  first() {
    const sound = this.#entries.filter(({ file }) => !file.error);
    return sound.find(({ kind, child }) => kind === "clip" && child) ?? sound.find(({ kind, child }) => kind === "clip" || child) ?? sound[0] ?? this.#entries.at(0);
  }

  /** @param {Choice | undefined} choice @param {boolean} reveal */
  mark(choice, reveal = true) {
    this.#marked = choice;
    this.list.mark((row) => typeof row !== "string" && choice !== undefined && sameEntry(row.choice, choice), reveal);
  }

  /** @returns {(entry: Entry) => boolean} */
  #test() {
    const matches = matcher(this.#search.value);
    const kind = this.#kind.value;
    return (entry) => (!kind || (kind === "error" ? entry.file.error !== undefined : entry.kind === kind)) && matches(entry.text);
  }

  #filter() {
    const test = this.#test();
    this.list.set(rowsOf(this.#groups, test));
    this.mark(this.#marked, false);
    const found = this.#entries.filter(test);
    const counts = [
      { noun: "model", count: found.filter(({ kind }) => kind === "model").length },
      { noun: "clip", count: found.filter(({ choice }) => choice.clip >= 0).length },
      { noun: "texture file", count: found.filter(({ kind }) => kind === "textures").length },
      { noun: "error", count: new Set(found.map(({ file }) => file).filter(({ error }) => error)).size },
    ];
    const summary = counts.filter(({ count }) => count > 0).map(({ count, noun }) => counted(count, noun));
    find("#count").textContent = summary.join(" · ") || (this.#entries.length > 0 && found.length === 0 ? "Nothing matches" : counted(found.length, "file"));
  }
}

/** @param {Entry | string} entry @param {HTMLElement} row */
function fillRow(entry, row) {
  if (typeof entry === "string") {
    row.classList.add("folder");
    row.title = entry;
    row.append(make("span", "name", make("bdi", "", entry)));
    return;
  }
  const { error, path } = entry.file;
  row.classList.toggle("child", entry.child);
  row.classList.toggle("parent", !entry.child && entry.kind !== "clip");
  row.classList.toggle("broken", error !== undefined);
  row.title = error ?? path;
  row.append(icon(error ? "error" : entry.kind), make("span", "name", entry.name), make("span", "meta", entry.meta));
}
