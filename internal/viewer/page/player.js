/** @import { Arrays } from "./api.js" */
/** @import { ClipView } from "./types.js" */
import { clamp } from "./dom.js";

/** Keeps the time. Which frame and pose belong to it, the server has worked out. */
export class Player {
  /** @type {ClipView | undefined} */
  clip;
  frame = 0;
  playing = false;
  speed = 1;
  /** Whether a clip that has ended starts again. */
  again = false;
  /** Frames of play since the start of this pass. */
  #time = 0;
  #playback = new Float32Array();
  #poses = new Float32Array();
  #lastTick = 0;
  #request = 0;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * @param {ClipView | undefined} clip
   * @param {Arrays} [arrays]
   * @param {boolean} keep whether to go on from the same frame
   */
  load(clip, arrays, keep = false) {
    this.clip = clip;
    this.#playback = clip && arrays ? arrays.floats(clip.playback) : new Float32Array();
    this.#poses = clip && arrays ? arrays.floats(clip.poses) : new Float32Array();
    if (!keep || !clip) this.seek(0);
    else if (this.frame > clip.length) this.seek(clip.last);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    this.playing = playing && this.#playback.length > 0;
    cancelAnimationFrame(this.#request);
    if (this.playing) {
      if (this.#ended() || (!this.clip?.repeats && this.frame === this.clip?.last)) this.frame = this.#time = 0;
      this.#lastTick = performance.now();
      this.#request = requestAnimationFrame(this.#tick);
    }
    this.#changed();
  }

  /** Pauses on a frame. @param {number} frame */
  seek(frame) {
    this.frame = this.#time = clamp(frame, 0, this.clip?.last ?? 0);
    this.setPlaying(false);
  }

  /** Pauses on the whole frame before or after this one, going round at the ends. @param {1 | -1} direction */
  step(direction) {
    const count = (this.clip?.last ?? 0) + 1;
    const shown = this.shownFrame();
    const next = direction > 0 ? Math.floor(shown) + 1 : Math.ceil(shown) - 1;
    this.seek((next + count) % count);
  }

  /** Returns the frame that the pose is of. */
  shownFrame() {
    if (!this.clip) return 0;
    const { stepped, last, repeats, playbackRate } = this.clip;
    const frame = stepped ? Math.floor(this.frame) : Math.round(this.frame * playbackRate) / playbackRate;
    return stepped || !repeats ? Math.min(frame, last) : frame;
  }

  /** Returns the joints' world matrices, unless the clip moves none. */
  pose() {
    if (!this.clip || this.#poses.length === 0) return undefined;
    const size = this.#poses.length / (this.clip.frames * this.clip.poseRate + 1);
    const start = size * Math.round(this.shownFrame() * this.clip.poseRate);
    return this.#poses.subarray(start, start + size);
  }

  shape() {
    return this.clip?.shapes?.[Math.min(Math.floor(this.frame), this.clip.shapes.length - 1)];
  }

  /** Yields the pose and the shape of some frames all over the clip. */
  *survey() {
    const { frame } = this;
    const last = this.clip?.last ?? 0;
    const count = Math.min(last, 12);
    for (let i = 0; i <= count; i++) {
      this.frame = Math.round((last * i) / (count || 1));
      const state = { pose: this.pose(), shape: this.shape() };
      this.frame = frame;
      yield state;
    }
  }

  #ended() {
    return !this.clip || (!this.clip.repeats && this.#time * this.clip.playbackRate >= this.#playback.length - 1);
  }

  /** @param {number} now */
  #tick = (now) => {
    if (!this.clip) return;
    const { fps, repeats, playbackRate } = this.clip;
    // A hidden tab gets no ticks, and should go on where it was.
    this.#time += clamp((now - this.#lastTick) / 1000, 0, 0.25) * fps * this.speed;
    this.#lastTick = now;
    if (repeats || this.again) this.#time %= this.#playback.length / playbackRate;
    this.frame = this.#playback[Math.min(Math.floor(this.#time * playbackRate), this.#playback.length - 1)];
    this.playing = this.again || !this.#ended();
    if (this.playing) this.#request = requestAnimationFrame(this.#tick);
    this.#changed();
  };
}
