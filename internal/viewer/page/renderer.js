/** @import { Camera } from "./camera.js" */
/** @import { Figure, Part } from "./figure.js" */
/** @import { MaterialView } from "./types.js" */
import { fitCanvas, roundStep } from "./dom.js";
import { Alpha } from "./figure.js";
import { GRID, SURFACE } from "./shaders.js";

/**
 * What the graphics card holds of a part.
 * @typedef {object} Drawable
 * @property {Part} part
 * @property {WebGLVertexArrayObject} vertices
 * @property {WebGLBuffer} positions
 * @property {WebGLBuffer} normals
 * @property {WebGLTexture} texture
 * @property {WebGLSampler} sampler
 */

/** @typedef {{middle: number[], radius: number}} Ground */

/** Draws a figure and the ground with WebGL2, on a clear background. */
export class Renderer {
  #gl;
  #canvas;
  #surface;
  #grid;
  /** @type {Drawable[]} */
  #drawables = [];
  /** @type {(() => void)[]} */
  #releases = [];

  /** @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} gl */
  constructor(canvas, gl) {
    this.#canvas = canvas;
    this.#gl = gl;
    this.#surface = link(gl, SURFACE);
    this.#grid = link(gl, GRID);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL); // games draw eyes and other decals onto a surface
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.vertexAttrib4f(3, 1, 1, 1, 1);
  }

  /** @param {Figure | undefined} figure */
  load(figure) {
    for (const release of this.#releases.splice(0)) release();
    this.#drawables = [];
    if (!figure) return;
    const gl = this.#gl;
    const { arrays } = figure;
    const white = this.#texture(1, 1, new Uint8ClampedArray(4).fill(255));
    const textures = figure.view.images.map(({ width, height, pixels }) => this.#texture(width, height, arrays.bytes(pixels)));
    for (const part of figure.parts) {
      const { view } = part;
      const vertices = gl.createVertexArray();
      this.#releases.push(() => gl.deleteVertexArray(vertices));
      gl.bindVertexArray(vertices);
      this.#buffer(gl.ELEMENT_ARRAY_BUFFER, arrays.bytes(view.indices));
      const [positions, normals] = [view.positions, view.normals, view.uvs, view.colors].map((span, location) => {
        const buffer = this.#buffer(gl.ARRAY_BUFFER, arrays.floats(span));
        gl.vertexAttribPointer(location, [3, 3, 2, 4][location], gl.FLOAT, false, 0, 0);
        if (span[1] > 0) gl.enableVertexAttribArray(location);
        return buffer;
      });
      const texture = textures[view.material.image] ?? white;
      this.#drawables.push({ part, vertices, positions, normals, texture, sampler: this.#sampler(view.material) });
    }
  }

  /** @param {Camera} camera @param {Ground | undefined} ground */
  draw(camera, ground) {
    const gl = this.#gl;
    fitCanvas(this.#canvas);
    const matrix = camera.matrix(this.#canvas.width / this.#canvas.height);
    const [right, up, back] = camera.axes();
    const light = back.map((v, axis) => 0.77 * v + 0.55 * up[axis] - 0.32 * right[axis]);
    gl.viewport(0, 0, this.#canvas.width, this.#canvas.height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    for (const blended of [false, true]) {
      gl.depthMask(!blended);
      if (blended && ground) this.#drawGround(matrix, ground);
      gl.useProgram(this.#surface.program);
      gl.uniformMatrix4fv(this.#surface.at("camera"), true, matrix);
      gl.uniform3fv(this.#surface.at("light"), light);
      gl.uniform1i(this.#surface.at("blended"), Number(blended));
      for (const drawable of this.#drawables) {
        const { visible, view } = drawable.part;
        if (visible && (view.material.alpha === Alpha.blend) === blended) this.#drawPart(drawable);
      }
    }
  }

  /** @param {Drawable} drawable */
  #drawPart({ part, vertices, positions, normals, texture, sampler }) {
    const gl = this.#gl;
    const { material, indices } = part.view;
    gl.bindVertexArray(vertices);
    gl.bindBuffer(gl.ARRAY_BUFFER, positions);
    gl.bufferData(gl.ARRAY_BUFFER, part.positions, gl.DYNAMIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, normals);
    gl.bufferData(gl.ARRAY_BUFFER, part.normals, gl.DYNAMIC_DRAW);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.bindSampler(0, sampler);
    if (material.doubleSided) gl.disable(gl.CULL_FACE);
    else gl.enable(gl.CULL_FACE);
    gl.uniform4fv(this.#surface.at("tint"), material.color);
    gl.uniform1f(this.#surface.at("cutoff"), material.alpha === Alpha.mask ? material.cutoff : 0);
    gl.uniform1i(this.#surface.at("lit"), Number(!material.unlit));
    gl.drawElements(gl.TRIANGLES, indices[1] / 4, gl.UNSIGNED_INT, 0);
  }

  /** @param {number[]} matrix @param {Ground} ground */
  #drawGround(matrix, { middle, radius }) {
    const gl = this.#gl;
    gl.useProgram(this.#grid.program);
    gl.bindVertexArray(null);
    gl.disable(gl.CULL_FACE);
    gl.uniformMatrix4fv(this.#grid.at("camera"), true, matrix);
    gl.uniform3fv(this.#grid.at("middle"), middle);
    gl.uniform1f(this.#grid.at("reach"), 3.5 * radius);
    gl.uniform1f(this.#grid.at("spacing"), roundStep(radius / 7));
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }

  /** @param {number} target @param {ArrayBufferView<ArrayBuffer>} data */
  #buffer(target, data) {
    const gl = this.#gl;
    const buffer = gl.createBuffer();
    this.#releases.push(() => gl.deleteBuffer(buffer));
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, data, gl.STATIC_DRAW);
    return buffer;
  }

  /** @param {number} width @param {number} height @param {Uint8ClampedArray} pixels */
  #texture(width, height, pixels) {
    const gl = this.#gl;
    const texture = gl.createTexture();
    this.#releases.push(() => gl.deleteTexture(texture));
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    gl.generateMipmap(gl.TEXTURE_2D);
    return texture;
  }

  /** @param {MaterialView} material */
  #sampler({ wrap, nearest }) {
    const gl = this.#gl;
    const sampler = gl.createSampler();
    const modes = [gl.REPEAT, gl.CLAMP_TO_EDGE, gl.MIRRORED_REPEAT];
    this.#releases.push(() => gl.deleteSampler(sampler));
    gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_S, modes[wrap[0]] ?? gl.REPEAT);
    gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_T, modes[wrap[1]] ?? gl.REPEAT);
    gl.samplerParameteri(sampler, gl.TEXTURE_MAG_FILTER, nearest ? gl.NEAREST : gl.LINEAR);
    gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, nearest ? gl.NEAREST : gl.LINEAR_MIPMAP_LINEAR);
    return sampler;
  }
}

/** @param {WebGL2RenderingContext} gl @param {{vertex: string, fragment: string}} sources */
function link(gl, { vertex, fragment }) {
  const program = gl.createProgram();
  for (const [type, source] of new Map([[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(type));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program) ?? "a shader failed");
  const names = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) => gl.getActiveUniform(program, i)?.name ?? "");
  const places = new Map(names.map((name) => [name, gl.getUniformLocation(program, name)]));
  return { program, at: (/** @type {string} */ name) => places.get(name) ?? null };
}
