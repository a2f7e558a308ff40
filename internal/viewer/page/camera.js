/** @import { Box } from "./figure.js" */
import { clamp } from "./dom.js";

/** The tangent of half the view's height, as an angle. */
const SPREAD = Math.tan(0.28);

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A camera that circles a point. It starts in front of a model that faces +Z, a little to the side. */
export class Camera {
  target = [0, 0, 0];
  distance = 1;
  /** The size of what was last framed. */
  radius = 1;
  #yaw = 0.5;
  #pitch = 0.22;

  /** Returns the directions to the right, up, and towards the viewer. */
  axes() {
    const sy = Math.sin(this.#yaw), cy = Math.cos(this.#yaw), sp = Math.sin(this.#pitch), cp = Math.cos(this.#pitch);
    return [[cy, 0, -sy], [-sy * sp, cp, -cy * sp], [sy * cp, sp, cy * cp]];
  }

  /** Steps back until all corners of a box are in view. @param {Box} box @param {number} aspect */
  frame({ low, high }, aspect) {
    const half = low.map((v, axis) => (high[axis] - v) / 2);
    const [right, up, back] = this.axes();
    this.target = low.map((v, axis) => v + half[axis]);
    this.radius = Math.hypot(...half) || 1;
    this.distance = this.radius * 1.5;
    for (let corner = 0; corner < 8; corner++) {
      const p = half.map((v, axis) => ((corner >> axis) & 1 ? v : -v));
      const across = Math.max(Math.abs(dot(p, right)) / aspect, Math.abs(dot(p, up)));
      this.distance = Math.max(this.distance, dot(p, back) + (1.06 * across) / SPREAD);
    }
  }

  /** Turns by shares of the view's height. @param {number} dx @param {number} dy */
  orbit(dx, dy) {
    this.#yaw -= 4 * dx;
    this.#pitch = clamp(this.#pitch + 4 * dy, -Math.PI / 2, Math.PI / 2);
  }

  /** Moves by shares of the view's height. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    const [right, up] = this.axes();
    const height = 2 * SPREAD * this.distance;
    this.target = this.target.map((v, axis) => v + height * (dy * up[axis] - dx * right[axis]));
  }

  /** @param {number} factor */
  zoom(factor) {
    this.distance = clamp(this.distance / factor, this.radius / 200, this.radius * 200);
  }

  /** Returns the matrix from the world to the screen, row by row. @param {number} aspect */
  matrix(aspect) {
    const [right, up, back] = this.axes();
    const near = this.distance / 30, far = this.distance + 20 * this.radius;
    /** @type {(axis: number[], scale: number, shift?: number) => number[]} */
    const row = (axis, scale, shift = 0) => [...axis.map((v) => v * scale), shift - scale * dot(axis, this.target)];
    const depth = (far + near) / (far - near);
    return [
      ...row(right, 1 / (SPREAD * aspect)),
      ...row(up, 1 / SPREAD),
      ...row(back, -depth, depth * this.distance - (2 * far * near) / (far - near)),
      ...row(back, -1, this.distance),
    ];
  }
}

/**
 * Returns where a point lies on a screen, unless it is behind the camera.
 * @param {number[]} matrix
 * @param {number[]} point
 * @param {number} width
 * @param {number} height
 */
export function project(matrix, point, width, height) {
  const [x, y, w] = [0, 4, 12].map((at) => dot(matrix.slice(at, at + 3), point) + matrix[at + 3]);
  return w > 0 ? { x: ((1 + x / w) * width) / 2, y: ((1 - y / w) * height) / 2 } : undefined;
}
