/** @import { Arrays } from "./api.js" */
/** @import { ModelView, PartView, ShapeView } from "./types.js" */

/** @typedef {{low: number[], high: number[]}} Box */

/** The alpha modes of a material. */
export const Alpha = { opaque: 0, mask: 1, blend: 2 };

/** One primitive, with its vertices as posed. */
export class Part {
  visible = true;
  #arrays;

  /** @param {PartView} view @param {Arrays} arrays */
  constructor(view, arrays) {
    this.view = view;
    this.#arrays = arrays;
    this.positions = arrays.floats(view.positions).slice();
    this.normals = arrays.floats(view.normals).slice();
  }

  /** @param {Float32Array} skin @param {ShapeView | undefined} shape */
  deform(skin, shape) {
    const { view } = this;
    const clear = view.material.alpha !== Alpha.opaque && view.material.color[3] === 0;
    this.visible = !clear && (shape?.shown?.includes(view.mesh) ?? !view.hidden);
    if (!this.visible) return;
    for (const [which, out] of [this.positions, this.normals].entries()) {
      out.set(this.#arrays.floats(which === 0 ? view.positions : view.normals));
      for (const [mesh, target, amount] of shape?.weights ?? []) {
        if (mesh !== view.mesh || !view.targets[target]) continue;
        const offsets = this.#arrays.floats(view.targets[target][which]);
        for (let i = 0; i < offsets.length; i++) out[i] += amount * offsets[i];
      }
      if (skin.length > 0) applySkin(out, this.#arrays.floats(view.influences), skin, 1 - which);
    }
  }
}

/**
 * Skins on the processor, which takes any number of joints for a vertex.
 * @param {Float32Array} points
 * @param {Float32Array} influences
 * @param {Float32Array} m
 * @param {number} w 1 for places, 0 for directions
 */
function applySkin(points, influences, m, w) {
  const stride = (3 * influences.length) / points.length;
  for (let v = 0, first = 0; stride > 0 && v < points.length; v += 3, first += stride) {
    const x = points[v], y = points[v + 1], z = points[v + 2];
    points[v] = points[v + 1] = points[v + 2] = 0;
    for (let i = first; i < first + stride && influences[i + 1] > 0; i += 2) {
      for (let row = 0, at = 12 * influences[i]; row < 3; row++, at += 4) {
        points[v + row] += influences[i + 1] * (m[at] * x + m[at + 1] * y + m[at + 2] * z + m[at + 3] * w);
      }
    }
  }
}

/** A model in some pose. Matrices are three rows of four, as in the library. */
export class Figure {
  /** @param {ModelView} view @param {Arrays} arrays */
  constructor(view, arrays) {
    this.view = view;
    this.arrays = arrays;
    this.parts = view.parts.map((part) => new Part(part, arrays));
    /** @type {Float32Array} */
    this.world = arrays.floats(view.rest);
  }

  /** @param {Float32Array | undefined} pose @param {ShapeView | undefined} shape */
  deform(pose, shape) {
    const world = (this.world = pose ?? this.arrays.floats(this.view.rest));
    const binds = this.arrays.floats(this.view.inverseBinds);
    const skin = binds.map((_, cell) => {
      const column = cell % 4, row = cell - column, at = cell - (cell % 12) + column;
      return world[row] * binds[at] + world[row + 1] * binds[at + 4] + world[row + 2] * binds[at + 8] + (column === 3 ? world[cell] : 0);
    });
    for (const part of this.parts) part.deform(skin, shape);
  }

  /** @param {number} joint */
  place(joint) {
    return [this.world[12 * joint + 3], this.world[12 * joint + 7], this.world[12 * joint + 11]];
  }

  /** Widens a box round what shows, or round the joints if nothing does. @param {Box} box */
  enclose({ low, high }) {
    /** @type {ArrayLike<number>[]} */
    const shown = this.parts.filter((part) => part.visible).map((part) => part.positions);
    for (const points of shown.length > 0 ? shown : this.view.joints.map((_, joint) => this.place(joint))) {
      for (let i = 0; i < points.length; i++) {
        if (!Number.isFinite(points[i])) continue;
        low[i % 3] = Math.min(low[i % 3], points[i]);
        high[i % 3] = Math.max(high[i % 3], points[i]);
      }
    }
  }
}
