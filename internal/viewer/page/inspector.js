/** @import { ClipView, JointView, ModelView } from "./types.js" */
import { counted, find, make, short } from "./dom.js";
import { MOST_EVENTS, framesOf, rangeOf, symbolOf } from "./events.js";
import { List } from "./list.js";
import { jointName } from "./skeleton.js";

/** @typedef {{joint: number, depth: number, name: string}} JointRow */

/** The facts, the joint tree and the events of what is shown. */
export class Inspector {
  /** @type {{button: HTMLElement, frames: number[]}[]} */
  #events = [];
  #seek;

  /** @param {(joint: number) => void} chooseJoint @param {(frame: number) => void} seek */
  constructor(chooseJoint, seek) {
    this.#seek = seek;
    /** @type {List<JointRow>} */
    this.tree = new List(find("#joints"), { rowHeight: 23, fill: fillJoint, choose: ({ joint }) => chooseJoint(joint) });
    find("#no-joint").addEventListener("click", () => chooseJoint(-1));
  }

  /** @param {string} format @param {ModelView | undefined} model @param {ClipView | undefined} clip */
  show(format, model, clip) {
    const facts = factsOf(format, model, clip);
    find("#facts-panel").hidden = !model && !clip;
    find("#facts").replaceChildren(...facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]));

    const joints = model?.joints ?? Array.from({ length: clip?.joints ?? 0 }, () => ({ name: "", parent: -1 }));
    find("#joints-panel").hidden = joints.length === 0;
    this.tree.set(treeOf(joints));

    const events = clip?.events ?? [];
    this.#events = events.slice(0, MOST_EVENTS).map((event) => {
      const frames = framesOf(event, clip?.length ?? 0);
      const button = make("button", "", symbolOf(event, "swatch"), make("span", "name", event.name), make("span", "meta", rangeOf(event)));
      if (event.details) button.append(make("code", "", event.details.join(", ")));
      button.title = event.name;
      button.addEventListener("click", () => this.#seek(frames[0]));
      return { button, frames };
    });
    const buttons = this.#events.toSorted((a, b) => a.frames[0] - b.frames[0]).map(({ button }) => button);
    const more = events.length - buttons.length;
    find("#events-panel").hidden = events.length === 0;
    find("#events").replaceChildren(...buttons, more > 0 ? `and ${counted(more, "more event")}` : "");
  }

  /** @param {number} chosen */
  highlight(chosen) {
    this.tree.mark(({ joint }) => joint === chosen);
    find("#no-joint").hidden = chosen < 0;
  }

  /** Marks the events that are on in a frame. @param {number} frame */
  update(frame) {
    for (const { button, frames } of this.#events) {
      button.classList.toggle("active", frame >= Math.floor(frames[0]) && frame < Math.floor(frames[1]) + 1);
    }
  }
}

/** @param {string} format @param {ModelView | undefined} model @param {ClipView | undefined} clip */
function factsOf(format, model, clip) {
  const facts = [["Format", format]];
  if (clip) facts.push(["Length", `${counted(clip.length, "frame")}, ${(clip.length / clip.fps).toFixed(2)} s`], ["Rate", `${short(clip.fps)} fps`]);
  const joints = model?.joints.length ?? clip?.joints ?? 0;
  if (joints > 0) facts.push(["Joints", clip?.joints && clip.joints !== joints ? `${clip.joints} of ${joints}` : String(joints)]);
  if (model && joints > 0) facts.push(["Scale rule", model.rule]);
  if (model?.parts.length) facts.push(["Triangles", model.parts.reduce((sum, { indices }) => sum + indices[1] / 12, 0).toLocaleString("en")]);
  if (model) facts.push(["Textures", String(model.images.length)]);
  return facts;
}

/** Lists the joints with each one's descendants after it. @param {JointView[]} joints */
function treeOf(joints) {
  const children = Map.groupBy(joints.keys(), (joint) => Math.max(joints[joint].parent, -1));
  /** @type {(parent: number, depth: number) => JointRow[]} */
  const below = (parent, depth) => (children.get(parent) ?? []).map((joint) => ({ joint, depth, name: jointName(joints, joint) })).reverse();
  const rows = [];
  for (let stack = below(-1, 0), row; (row = stack.pop()); ) {
    rows.push(row);
    stack.push(...below(row.joint, row.depth + 1));
  }
  return rows;
}

/** @param {JointRow} item @param {HTMLElement} row */
function fillJoint({ joint, depth, name }, row) {
  const indent = make("span", "depth");
  indent.style.width = `${9 * Math.min(depth, 12)}px`;
  row.ariaLevel = String(depth + 1);
  row.title = name;
  row.append(indent, make("span", "name", name), make("span", "meta", String(joint)));
}
