/** @import { Packet } from "./api.js" */
/** @import { CurvesView } from "./types.js" */
import { find, freshContext, make, short, themeColor } from "./dom.js";

/** How far a canvas reaches past the timeline's ends, so that keys there show whole. */
const BLEED = 6;
/** How far apart the middles of a band's curves lie, so that constants do not hide each other. */
const SPREAD = 4;

/** @typedef {{values: Float32Array, keys: Float32Array}} Curve */

/** The curves of one joint: a band each for translation, rotation and scale. */
export class Curves {
  #element = find("#curves");
  #rate = 1;
  #length = 1;
  #bands = [
    { part: "translation", title: "Translation" },
    { part: "rotation", title: "Rotation (degrees)" },
    { part: "scale", title: "Scale" },
  ].map(({ part, title }) => {
    const canvas = Object.assign(make("canvas"), { role: "img", ariaLabel: `${title} in X, Y and Z` });
    const readouts = ["X", "Y", "Z"].map((axis) => Object.assign(make("span"), { title: axis }));
    this.#element.append(make("div", "track", make("div", "label", title, make("div", "values", ...readouts)), make("div", "area", canvas)));
    return { part, canvas, readouts, curves: /** @type {Curve[]} */ ([]) };
  });

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.#element);
  }

  /** @param {Packet<CurvesView> | undefined} packet @param {number} length */
  show(packet, length = 1) {
    this.#element.hidden = !packet;
    if (!packet) return;
    const { value, arrays } = packet;
    this.#rate = value.rate;
    this.#length = length || 1;
    for (const band of this.#bands) {
      const own = value.curves.filter(({ name }) => name.startsWith(band.part));
      band.curves = own.map(({ values, keys }) => ({ values: arrays.floats(values), keys: arrays.floats(keys) }));
    }
    this.draw();
  }

  /** Shows the values at a frame. @param {number} frame */
  update(frame) {
    if (this.#element.hidden) return;
    for (const { curves, readouts } of this.#bands) {
      for (const [axis, { values }] of curves.entries()) {
        readouts[axis].textContent = short(values[Math.min(Math.round(frame * this.#rate), values.length - 1)]);
      }
    }
  }

  draw() {
    if (this.#element.hidden) return;
    const colors = ["x", "y", "z"].map(themeColor);
    for (const { canvas, curves } of this.#bands) {
      const context = freshContext(canvas);
      // The curves of a band share a scale, but each lies round its own middle:
      // on a common axis a sway of 2 degrees at 170 would look flat.
      const extents = curves.map(({ values }) => extent(values));
      const scale = (canvas.clientHeight - 4 * SPREAD) / Math.max(...extents.map(([low, high]) => high - low), 1e-3);
      for (const [axis, curve] of curves.entries()) {
        const middle = (extents[axis][0] + extents[axis][1]) / 2;
        context.fillStyle = context.strokeStyle = colors[axis];
        this.#drawCurve(context, curve, (frame, value) => [
          BLEED + (frame / this.#length) * (canvas.clientWidth - 2 * BLEED),
          canvas.clientHeight / 2 + SPREAD * (axis - 1) - scale * (value - middle),
        ]);
      }
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Curve} curve
   * @param {(frame: number, value: number) => [number, number]} place
   */
  #drawCurve(context, { values, keys }, place) {
    context.beginPath();
    values.forEach((value, i) => context.lineTo(...place(i / this.#rate, value)));
    context.lineTo(...place(this.#length, values[values.length - 1]));
    Object.assign(context, { lineWidth: 1.4, lineJoin: "round" }).stroke();
    const radius = keys.length / 2 > context.canvas.clientWidth / 8 ? 1.4 : 2.6;
    for (let i = 0; i < keys.length; i += 2) {
      context.beginPath();
      context.arc(...place(keys[i], keys[i + 1]), radius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

/** Returns the least and the greatest finite value. @param {Float32Array} values */
function extent(values) {
  const sorted = values.filter(Number.isFinite).sort();
  return [sorted.at(0) ?? 0, sorted.at(-1) ?? 0];
}
