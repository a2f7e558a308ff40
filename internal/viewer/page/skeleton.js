/** @import { JointView } from "./types.js" */

/** @typedef {{x: number, y: number} | undefined} Spot */

// The overlay lies on the model, so its colours are the same in both themes.
const BONE = "#ffffffe6";
const EDGE = "#141821b3";
const CHOSEN = "#ffb224";

/** @param {JointView[]} joints @param {number} joint */
export const jointName = (joints, joint) => joints[joint].name || `joint ${joint}`;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {JointView[]} joints
 * @param {Spot[]} spots
 */
export function drawBones(context, joints, spots) {
  context.beginPath();
  for (const [joint, spot] of spots.entries()) {
    const parent = spots[joints[joint].parent];
    if (!spot) continue;
    if (parent) {
      context.moveTo(parent.x, parent.y);
      context.lineTo(spot.x, spot.y);
    }
    context.moveTo(spot.x + 1.8, spot.y);
    context.arc(spot.x, spot.y, 1.8, 0, 2 * Math.PI);
  }
  Object.assign(context, { strokeStyle: EDGE, lineWidth: 3.5, lineCap: "round" }).stroke();
  Object.assign(context, { strokeStyle: BONE, lineWidth: 1.5 }).stroke();
}

/**
 * Marks the chosen joint, and names it and as many of the others as fit without overlap.
 * @param {CanvasRenderingContext2D} context
 * @param {JointView[]} joints
 * @param {Spot[]} spots
 * @param {number} chosen
 * @param {boolean} all
 */
export function drawNames(context, joints, spots, chosen, all) {
  /** @type {{x: number, y: number, width: number}[]} */
  const taken = [];
  const height = 16;
  for (const joint of new Set([chosen, ...(all ? spots.keys() : [])])) {
    const spot = spots[joint];
    if (!spot) continue;
    const name = jointName(joints, joint);
    const width = context.measureText(name).width + 8;
    const y = spot.y - height / 2;
    const x = [spot.x + 8, spot.x - 8 - width].find((left) =>
      taken.every((other) => Math.abs(other.y - y) > height || left > other.x + other.width || other.x > left + width),
    );
    if (x === undefined) continue;
    taken.push({ x, y, width });
    context.beginPath();
    context.roundRect(x, y, width, height, 3);
    Object.assign(context, { fillStyle: joint === chosen ? CHOSEN : EDGE }).fill();
    Object.assign(context, { fillStyle: joint === chosen ? "#000" : "#fff" }).fillText(name, x + 4, y + 12);
  }
  if (!spots[chosen]) return;
  context.beginPath();
  context.arc(spots[chosen].x, spots[chosen].y, 4.5, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: CHOSEN }).fill();
  Object.assign(context, { strokeStyle: EDGE, lineWidth: 1.5 }).stroke();
}

/** Returns the joint under a click, or -1. @param {Spot[]} spots @param {number} x @param {number} y */
export function jointAt(spots, x, y) {
  let best = -1;
  let least = 14;
  for (const [joint, spot] of spots.entries()) {
    const distance = spot ? Math.hypot(spot.x - x, spot.y - y) : Infinity;
    if (distance <= least) [best, least] = [joint, distance];
  }
  return best;
}
