// The parts of the page that keep no state of their own.

/** @import { Figure } from "./figure.js" */
/** @import { Library } from "./library.js" */
/** @import { ListedFile } from "./types.js" */
import { counted, find, findAs, make } from "./dom.js";
import { baseName } from "./entries.js";

/** The most models that the chooser offers besides those that fit. */
const MOST_MODELS = 500;

/** @param {"stage" | "sheet" | "gallery" | "message"} shown */
export function showView(shown) {
  for (const view of find("#view").children) view.toggleAttribute("hidden", view.id !== shown);
}

/** @param {string} title @param {string} text */
export function showMessage(title, text) {
  find("#message h2").textContent = title;
  find("#message p").textContent = text;
  showView("message");
}

/** @param {string} title @param {string} subtitle */
export function showHeading(title, subtitle) {
  find("#title").textContent = title;
  find("#subtitle").textContent = subtitle;
  document.title = title ? `${title} · animkit` : "animkit";
}

/** @param {string} message */
export function showError(message) {
  Object.assign(find("#error"), { textContent: message, hidden: !message });
}

/** @param {string[]} warnings */
export function showWarnings(warnings) {
  find("#warnings").hidden = warnings.length === 0;
  find("#warnings summary").textContent = warnings.length === 1 ? warnings[0] : counted(warnings.length, "warning");
  find("#warnings ul").replaceChildren(...warnings.slice(0, warnings.length > 1 ? 100 : 0).map((text) => make("li", "", text)));
}

/** @param {Figure} figure */
export function showGallery({ view, arrays }) {
  const pictures = view.images.map(({ name, width, height, pixels }) => {
    const canvas = Object.assign(make("canvas"), { width, height });
    canvas.getContext("2d")?.putImageData(new ImageData(arrays.bytes(pixels), width, height), 0, 0);
    return make("figure", "", canvas, make("figcaption", "", make("div", "name", name), make("div", "meta", `${width} × ${height}`)));
  });
  find("#gallery").replaceChildren(...pictures);
  showView("gallery");
}

/**
 * Offers the models that a clip can play on: those that were paired with it, then the others with enough joints.
 * @param {Library} library
 * @param {ListedFile | undefined} file
 * @param {number} clip
 * @param {string} current
 */
export function showModels(library, file, clip, current) {
  const joints = file?.clips?.[clip]?.joints ?? 0;
  const fits = new Set([current, ...(file?.fits ?? [])].filter(Boolean));
  /** @type {(count: number) => boolean} */
  const enough = (count) => (file?.format === "nsbca" ? count >= joints : count === joints);
  const others = [...library.files.values()].filter((other) => !fits.has(other.path) && (other.joints?.some(enough) || other.format.startsWith("gl")));
  /** @type {(label: string, paths: string[]) => HTMLElement[]} */
  const group = (label, paths) => {
    const options = paths.map((path) => {
      const short = library.shorten(path);
      const name = baseName(short);
      return new Option(name === short ? name : `${name} (${short.slice(0, -name.length - 1)})`, path);
    });
    return paths.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label })] : [];
  };
  const select = findAs("#model", HTMLSelectElement);
  const ranked = [...new Set([...(file?.fits ?? []), ...fits])];
  select.replaceChildren(
    ...(file?.clips?.[clip]?.model ? [] : [new Option("None", "")]),
    ...group("Likely", ranked),
    ...group("Others", others.slice(0, MOST_MODELS).map(({ path }) => path)),
  );
  select.value = current;
  find("#model-field").hidden = file?.kind !== "clip" || fits.size + others.length === 0;
}

/** Makes the theme follow the system until the button is pressed. @param {() => void} changed */
export function watchTheme(changed) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  dark.addEventListener("change", changed);
  find("#theme").addEventListener("click", () => {
    dataset.theme = (dataset.theme ? dataset.theme === "dark" : dark.matches) ? "light" : "dark";
    changed();
  });
}

/** @param {string} name @param {Uint8ClampedArray<ArrayBuffer>} data */
export function saveFile(name, data) {
  const href = URL.createObjectURL(new Blob([data], { type: "model/gltf-binary" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
