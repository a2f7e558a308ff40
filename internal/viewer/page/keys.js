/** @import { Library } from "./library.js" */
/** @import { Player } from "./player.js" */
/** @import { Stage } from "./stage.js" */
import { find } from "./dom.js";

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Makes the keys work wherever the focused control has no use for them.
 * @param {{player: Player, stage: Stage, library: Library, chooseJoint: (joint: number) => void}} parts
 */
export function listenForKeys({ player, stage, library, chooseJoint }) {
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    " ": () => player.setPlaying(!player.playing),
    ArrowLeft: () => player.step(-1),
    ArrowRight: () => player.step(1),
    ArrowUp: () => library.list.move(-1),
    ArrowDown: () => library.list.move(1),
    Home: () => player.seek(0),
    End: () => player.seek(Infinity),
    Escape: () => chooseJoint(-1),
    "/": () => find("#search").focus(),
    "+": () => stage.zoom(1.2),
    "=": () => stage.zoom(1.2),
    "-": () => stage.zoom(1 / 1.2),
    f: () => stage.reframe(),
    s: () => find("#show-skeleton").click(),
    n: () => find("#show-names").click(),
    g: () => find("#show-grid").click(),
  };
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.altKey || belongsToControl(event)) return;
    const arrow = ARROWS[event.key];
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    const control = event.ctrlKey || event.metaKey;
    if (arrow && event.shiftKey) stage.drag(arrow[0] / 20, arrow[1] / 20, control);
    else if (action && !control) action();
    else return;
    event.preventDefault();
  });
  // After a click, Space should play, and not press that control again.
  document.addEventListener("click", ({ detail, target }) => {
    if (detail > 0 && target instanceof Element) /** @type {HTMLElement | null} */ (target.closest("button, summary, [type=checkbox]"))?.blur();
  });
}

/** @param {KeyboardEvent} event */
function belongsToControl({ target, key }) {
  if (key === "Escape" && document.querySelector(":popover-open")) return true;
  if (!(target instanceof Element)) return false;
  if (target.matches("select")) return key !== "ArrowLeft" && key !== "ArrowRight";
  return target.matches("[type=search], #gallery") || (key === " " && target.matches("button, summary, input"));
}
