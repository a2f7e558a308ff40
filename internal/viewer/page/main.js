// Ties the parts together: a choice is fetched and shown, and again when the disk changes.

/** @import { Packet } from "./api.js" */
/** @import { Choice, SceneView } from "./types.js" */
import { fetchCurves, fetchGLB, fetchListing, fetchScene, oneAtATime, watch } from "./api.js";
import { Curves } from "./curves.js";
import { counted, find, findAs } from "./dom.js";
import { baseName, sameEntry } from "./entries.js";
import { Figure } from "./figure.js";
import { Inspector } from "./inspector.js";
import { listenForKeys } from "./keys.js";
import { Library } from "./library.js";
import { saveFile, showError, showGallery, showHeading, showMessage, showModels, showView, showWarnings, watchTheme } from "./panels.js";
import { Player } from "./player.js";
import { Sheet } from "./sheet.js";
import { Stage } from "./stage.js";
import { Timeline } from "./timeline.js";

/** What the user has picked. @type {Choice | undefined} */
let wanted;
/** What the page shows, which after an error is the last that could be read. @type {{choice: Choice, key: string, figure?: Figure} | undefined} */
let shown;
let joint = -1;
/** Why changes on disk go unnoticed, if they do. */
let unwatched = "";

const player = new Player(() => {
  const frame = player.shownFrame();
  timeline.update();
  curves.update(frame);
  inspector.update(frame);
  stage.redraw();
});
const timeline = new Timeline(player);
const curves = new Curves();
const stage = new Stage(player, chooseJoint);
const inspector = new Inspector(chooseJoint, (frame) => player.seek(frame));
const library = new Library(choose);
const sheet = new Sheet((clip) => wanted && choose({ ...wanted, clip }));
const download = findAs("#download", HTMLButtonElement);

/** @param {unknown} error */
const messageOf = (error) => library.shorten(error instanceof Error ? error.message : String(error));

/** @param {Choice} choice */
function choose(choice) {
  wanted = choice;
  library.mark(choice);
  history.replaceState(null, "", `#${new URLSearchParams({ ...choice, clip: String(choice.clip), part: String(choice.part) })}`);
  loadScene();
}

/** Returns the choice that the page's address holds, so that it outlasts a reload. */
function choiceInAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { file: fields.get("file") ?? "", model: fields.get("model") ?? "", clip: Number(fields.get("clip")), part: Number(fields.get("part")) };
}

/** @param {number} index -1 for none */
function chooseJoint(index) {
  joint = index;
  stage.highlight(index);
  inspector.highlight(index);
  loadCurves();
}

const loadList = oneAtATime(async () => {
  // Without an answer the server has stopped, which watch reports.
  const listing = (await fetchListing().catch(() => undefined))?.value;
  if (!listing) return;
  const choice = wanted ?? choiceInAddress();
  const before = JSON.stringify(library.files.get(choice.file));
  library.set(listing);
  unwatched = listing.unwatched ?? "";
  const entry = library.nearest(choice) ?? library.first();
  if (!entry) {
    wanted = undefined;
    clear("");
    const others = listing.passedOver > 0 ? ` It passed over ${counted(listing.passedOver, "file")} of other kinds.` : "";
    showMessage("Nothing to show", `animkit found no models, clips or events in ${listing.paths.join(", ")}.${others} New files appear here by themselves.`);
    document.body.dataset.state = "empty";
  } else if (!sameEntry(entry.choice, choice)) {
    choose(entry.choice);
  } else if (before !== JSON.stringify(entry.file) || document.body.dataset.state === "error") {
    const offered = library.files.has(choice.model) || entry.file.fits?.includes(choice.model);
    choose(offered ? choice : entry.choice);
  }
});

const loadScene = oneAtATime(async (outdated) => {
  const choice = wanted;
  if (!choice) return;
  document.body.dataset.state = "loading";
  const answer = await fetchScene(choice, shown?.key ?? "").catch(messageOf);
  if (outdated() || choice !== wanted) return;
  if (typeof answer !== "string") present(choice, answer);
  else if (!shown || !sameEntry(shown.choice, choice)) fail(choice);
  showError(typeof answer === "string" ? answer : "");
  document.body.dataset.state = typeof answer === "string" ? "error" : "ready";
});

const loadCurves = oneAtATime(async (outdated) => {
  const { clip } = player;
  // A file that has broken since it was shown keeps its old curves, and loadScene reports it.
  const packet = shown && clip?.joints && joint >= 0 ? await fetchCurves(shown.choice, joint).catch(() => null) : undefined;
  if (outdated() || packet === null) return;
  curves.show(packet, clip?.length);
  curves.update(player.shownFrame());
});

/** @param {string} path */
function clear(path) {
  shown = undefined;
  player.load(undefined);
  stage.show(undefined, false);
  timeline.show();
  inspector.show("", undefined, undefined);
  download.disabled = true;
  find("main").classList.remove("curves-only");
  showHeading(baseName(path), library.shorten(path));
  showModels(library, undefined, -1, "");
  showWarnings([]);
  showError("");
}

/** @param {Choice} choice */
function fail(choice) {
  clear(choice.file);
  showModels(library, library.files.get(choice.file), choice.clip, choice.model);
  showMessage("This cannot be shown", "The reason stands above. The page tries again when the file changes.");
}

/** @param {Choice} choice @param {Packet<SceneView>} packet */
function present(choice, { value: scene, arrays }) {
  const { clip } = scene;
  const before = shown;
  const file = library.files.get(choice.file);
  const again = before !== undefined && sameEntry(before.choice, choice);
  const figure = scene.model ? new Figure(scene.model, arrays) : scene.key === before?.key ? before.figure : undefined;
  shown = { choice, key: scene.key, figure };

  player.load(clip, arrays, again);
  if (!again && file?.kind !== "events") player.setPlaying(!matchMedia("(prefers-reduced-motion)").matches);
  stage.show(figure, again && before.choice.model === choice.model);
  timeline.show();
  inspector.show(file?.format ?? "", figure?.view, clip);
  inspector.update(player.shownFrame());
  if (scene.sheet) sheet.set(scene.sheet);
  showBody(figure, file?.kind === "events", choice.clip);

  const joints = figure?.view.joints.length ?? clip?.joints ?? 0;
  const keepJoint = joint < joints && (again || figure === before?.figure);
  chooseJoint(Math.max(keepJoint ? joint : -1, !figure && joints > 0 ? 0 : -1));

  download.disabled = file?.kind === "events";
  showHeading(clip?.name ?? (figure?.view.name || baseName(choice.file)), library.shorten(choice.file));
  showModels(library, file, choice.clip, scene.modelPath);
  showWarnings([
    ...(scene.warnings ?? []).map(library.shorten),
    ...(file?.doubtful && !choice.model ? ["The model is a guess. If the clip looks wrong, choose another above."] : []),
    ...(unwatched ? [`Changes on disk may go unnoticed: ${unwatched}`] : []),
  ]);
}

/** @param {Figure | undefined} figure @param {boolean} events @param {number} clip */
function showBody(figure, events, clip) {
  find("main").classList.toggle("curves-only", !figure && !events && player.clip !== undefined);
  if (events) {
    showView("sheet");
    sheet.mark(clip);
  } else if (!figure && player.clip) {
    showMessage("No model fits this clip", "Its curves are below. To see it move, give animkit its model too.");
  } else if (figure && figure.parts.length + figure.view.joints.length === 0 && figure.view.images.length > 0) {
    showGallery(figure);
  } else if (!figure || figure.parts.length + figure.view.joints.length === 0) {
    showMessage("Nothing to show", "This file has no meshes, joints or textures.");
  } else if (!stage.works) {
    showMessage("This browser cannot draw the model", "It has no WebGL2. Turn on its graphics acceleration, or open the page in another browser.");
  } else {
    showView("stage");
  }
}

download.addEventListener("click", async () => {
  if (!shown) return;
  const name = `${find("#title").textContent}.glb`;
  try {
    const { value, arrays } = await fetchGLB(shown.choice);
    saveFile(name, arrays.bytes(value.file));
    if (value.warnings) showWarnings(value.warnings);
  } catch (error) {
    showError(messageOf(error));
  }
});

const models = findAs("#model", HTMLSelectElement);
models.addEventListener("input", () => wanted && choose({ ...wanted, model: models.value }));
watchTheme(() => curves.draw());
listenForKeys({ player, stage, library, chooseJoint });
watch({ disk: loadScene, list: loadList, connected: (is) => (find("#offline").hidden = is) });
