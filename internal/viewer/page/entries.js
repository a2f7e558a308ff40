/** @import { Choice, ListedFile, Listing } from "./types.js" */
import { byName, compare, counted } from "./dom.js";

/**
 * One line of the list.
 * @typedef {object} Entry
 * @property {"model" | "clip" | "events" | "textures" | "error"} kind
 * @property {string} name
 * @property {string} meta
 * @property {string} text what a search looks in
 * @property {ListedFile} file
 * @property {Choice} choice
 * @property {boolean} child
 */

/**
 * A file, or a model with the clips that play on it.
 * @typedef {{folder: string, head?: Entry, children: Entry[]}} Group
 */

/** @param {string} path */
export const baseName = (path) => path.slice(path.search(/[^/\\]*$/));

/** @param {string} path */
const folderOf = (path) => path.slice(0, Math.max(path.length - baseName(path).length - 1, 0));

/** @param {Choice} a @param {Choice} b */
export const sameEntry = (a, b) => a.file === b.file && a.clip === b.clip && a.part === b.part;

/**
 * Returns a function that takes off a path the folders that all given paths lie in.
 * @param {string[]} paths
 * @returns {(path: string) => string}
 */
export function shortener(paths) {
  const slashed = (/** @type {string} */ path) => path.replaceAll("\\", "/");
  let common = folderOf(slashed(paths[0] ?? "").replace(/\/+$/, ""));
  while (common && !paths.every((path) => slashed(path).startsWith(`${common}/`))) common = folderOf(common);
  return (path) => (common && slashed(`${path}/`).startsWith(`${common}/`) ? path.slice(common.length + 1) : path);
}

/**
 * Sorts the files into groups, with each clip under its model.
 * @param {Listing} listing
 */
export function groupFiles({ files = [], paths }) {
  const shorten = shortener(paths);
  /** @type {Map<string, Group>} */
  const groups = new Map();

  /** @type {(file: ListedFile, kind: Entry["kind"], name: string, meta: string, choice?: Partial<Choice>) => Entry} */
  const entry = (file, kind, name, meta, choice) => ({
    file,
    kind,
    name,
    meta,
    text: `${name} ${shorten(file.path)} ${file.format}`.toLowerCase(),
    choice: { file: file.path, clip: -1, part: 0, model: "", ...choice },
    child: false,
  });

  for (const file of files.filter(({ kind }) => kind !== "clip")) {
    const kind = /** @type {const} */ ({ model: "model", actor: "model", clip: "clip", events: "events", textures: "textures", other: "error" })[file.kind];
    const models = file.joints?.length ?? 0;
    const name = baseName(file.path);
    const head = entry(file, kind, name, models > 1 ? counted(models, "model") : name.includes(".") ? "" : file.format);
    const children = Array.from({ length: Math.max(models - 1, 0) }, (_, i) => entry(file, "model", `model ${i + 2}`, "", { part: i + 1 }));
    groups.set(file.path, { folder: shorten(folderOf(file.path)), head, children });
  }
  for (const file of files) {
    for (const [index, clip] of (file.clips ?? []).entries()) {
      const owner = file.kind === "clip" ? (clip.model ?? "") : file.path;
      const folder = shorten(folderOf(file.path)) + (owner ? "" : " (no model)");
      const key = groups.has(owner) ? owner : `\0${folder}`;
      const group = groups.get(key) ?? { folder: folder.trim(), children: [] };
      const [kind, meta] = file.kind === "events" ? /** @type {const} */ (["events", counted(clip.events, "event")]) : /** @type {const} */ (["clip", `${clip.frames} f`]);
      const child = entry(file, kind, clip.name, meta, { clip: index });
      child.text += ` ${baseName(owner).toLowerCase()}`;
      group.children.push(child);
      groups.set(key, group);
    }
  }
  for (const { head, children } of groups.values()) {
    for (const child of children) child.child = head !== undefined;
    // An actor's own order puts the clip of all its frames first.
    if (head?.file.kind !== "actor") children.sort((a, b) => Number(a.kind !== "model") - Number(b.kind !== "model") || byName(a, b));
  }
  return [...groups.values()].sort((a, b) => compare(a.folder, b.folder) || compare(a.head?.name ?? "", b.head?.name ?? ""));
}

/**
 * Returns the entries that pass a test, with their models, and a heading for each folder.
 * @param {Group[]} groups
 * @param {(entry: Entry) => boolean} test
 */
export function rowsOf(groups, test) {
  /** @type {(Entry | string)[]} */
  const rows = [];
  let folder = "";
  for (const group of groups) {
    const children = group.children.filter(test);
    if (children.length === 0 && !(group.head && test(group.head))) continue;
    if (group.folder !== folder) rows.push(group.folder || ".");
    folder = group.folder;
    if (group.head) rows.push(group.head);
    for (const child of children) rows.push(child);
  }
  return rows;
}
