/** @import { Figure } from "./figure.js" */
/** @import { Player } from "./player.js" */
/** @import { Spot } from "./skeleton.js" */
import { Camera, project } from "./camera.js";
import { find, findAs, freshContext } from "./dom.js";
import { Renderer } from "./renderer.js";
import { drawBones, drawNames, jointAt } from "./skeleton.js";

/** @param {string} name */
const isOn = (name) => find(`#show-${name}`).ariaPressed === "true";

/** The view of the model, with its camera and its overlay. */
export class Stage {
  /** @type {Figure | undefined} */
  #figure;
  /** @type {Renderer | undefined} */
  #renderer;
  #camera = new Camera();
  #ground = { middle: [0, 0, 0], radius: 1 };
  /** Whether the user has moved or zoomed since the model was framed. */
  #steered = false;
  #mustFrame = false;
  #requested = false;
  #joint = -1;
  /** @type {Spot[]} */
  #spots = [];
  #overlay = findAs("#overlay", HTMLCanvasElement);
  #player;

  /** @param {Player} player @param {(joint: number) => void} chooseJoint */
  constructor(player, chooseJoint) {
    this.#player = player;
    this.#startRenderer();
    this.#listen(chooseJoint);
    new ResizeObserver(() => this.redraw()).observe(this.#overlay);
    find("#reframe").addEventListener("click", () => this.reframe());
    for (const button of document.querySelectorAll("#stage [aria-pressed]")) {
      button.addEventListener("click", () => {
        button.ariaPressed = String(button.ariaPressed !== "true");
        this.redraw();
      });
    }
  }

  get works() {
    return this.#renderer !== undefined;
  }

  /**
   * @param {Figure | undefined} figure
   * @param {boolean} keepCamera
   */
  show(figure, keepCamera) {
    const changed = figure !== this.#figure;
    if (changed) this.#renderer?.load(figure);
    if (!this.#figure || (!keepCamera && (changed || !this.#steered))) this.reframe();
    this.#figure = figure;
    find("#show-skeleton").hidden = find("#show-names").hidden = !figure?.view.joints.length;
    this.redraw();
  }

  /** @param {number} joint */
  highlight(joint) {
    this.#joint = joint;
    this.redraw();
  }

  reframe() {
    this.#mustFrame = true;
    this.#steered = false;
    this.redraw();
  }

  /** @param {number} dx @param {number} dy @param {boolean} pan */
  drag(dx, dy, pan) {
    if (pan) this.#camera.pan(dx, dy);
    else this.#camera.orbit(dx, dy);
    this.#steered ||= pan;
    this.redraw();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#camera.zoom(factor);
    this.#steered = true;
    this.redraw();
  }

  redraw() {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      this.#requested = false;
      if (this.#figure && this.#overlay.clientHeight > 0) this.#draw(this.#figure);
    });
  }

  /** @param {Figure} figure */
  #draw(figure) {
    const { clientWidth: width, clientHeight: height } = this.#overlay;
    if (this.#mustFrame) this.#frame(figure, width / height);
    figure.deform(this.#player.pose(), this.#player.shape());
    this.#renderer?.draw(this.#camera, isOn("grid") ? this.#ground : undefined);

    const { joints } = figure.view;
    const matrix = this.#camera.matrix(width / height);
    const context = freshContext(this.#overlay);
    this.#spots = joints.map((_, joint) => project(matrix, figure.place(joint), width, height));
    if (isOn("skeleton") || figure.parts.length === 0) drawBones(context, joints, this.#spots);
    drawNames(context, joints, this.#spots, this.#joint, isOn("names"));
  }

  /** Fits the whole motion into view. @param {Figure} figure @param {number} aspect */
  #frame(figure, aspect) {
    let box = { low: Array(3).fill(Infinity), high: Array(3).fill(-Infinity) };
    for (const { pose, shape } of this.#player.survey()) {
      figure.deform(pose, shape);
      figure.enclose(box);
    }
    if (![...box.low, ...box.high].every(Number.isFinite)) box = { low: [-1, -1, -1], high: [1, 1, 1] };
    this.#camera.frame(box, aspect);
    this.#mustFrame = false;
    // The ground is at 0 unless the model reaches far below, as those do that have their origin at the hips.
    const { target, radius } = this.#camera;
    this.#ground = { middle: [target[0], box.low[1] < -radius / 8 ? box.low[1] : -radius / 500, target[2]], radius };
  }

  #startRenderer() {
    const canvas = findAs("#canvas", HTMLCanvasElement);
    // Keeping the picture lets tests read it.
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!gl) return;
    this.#renderer = new Renderer(canvas, gl);
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      this.#renderer = new Renderer(canvas, gl);
      this.#renderer.load(this.#figure);
      this.redraw();
    });
  }

  /** @param {(joint: number) => void} chooseJoint */
  #listen(chooseJoint) {
    const overlay = this.#overlay;
    /** @type {Map<number, {x: number, y: number}>} */
    const pointers = new Map();
    let travelled = 0;
    overlay.addEventListener("contextmenu", (event) => event.preventDefault());
    overlay.addEventListener("pointerdown", ({ pointerId, x, y }) => {
      overlay.setPointerCapture(pointerId);
      pointers.set(pointerId, { x, y });
      travelled = 0;
    });
    overlay.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
    overlay.addEventListener("pointermove", ({ pointerId, x, y, buttons, shiftKey }) => {
      const from = pointers.get(pointerId);
      if (!from) return;
      pointers.set(pointerId, { x, y });
      travelled += Math.hypot(x - from.x, y - from.y);
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      if (other) this.zoom((1 + Math.hypot(x - other.x, y - other.y)) / (1 + Math.hypot(from.x - other.x, from.y - other.y)));
      const size = overlay.clientHeight * pointers.size;
      this.drag((x - from.x) / size, (y - from.y) / size, buttons > 1 || shiftKey || other !== undefined);
    });
    overlay.addEventListener("click", ({ offsetX, offsetY }) => {
      if (travelled < 4 && (isOn("skeleton") || isOn("names"))) chooseJoint(jointAt(this.#spots, offsetX, offsetY));
    });
    overlay.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 700 : 20)));
    }, { passive: false });
  }
}
