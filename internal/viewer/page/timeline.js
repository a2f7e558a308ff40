/** @import { Player } from "./player.js" */
import { find, findAs, icon, make, roundStep } from "./dom.js";
import { MOST_EVENTS, lanesOf, markOf } from "./events.js";

/** The controls of playing, the ruler, and the lanes of events. */
export class Timeline {
  #player;
  #ruler = find("#ruler");
  #play = find("#play");

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    const speed = findAs("#speed", HTMLSelectElement);
    const again = findAs("#again", HTMLInputElement);
    const apply = () => Object.assign(player, { speed: Number(speed.value), again: again.checked });
    apply(); // a browser may bring back their values with the page
    speed.addEventListener("input", apply);
    again.addEventListener("input", () => apply().again && player.setPlaying(true));
    this.#play.addEventListener("click", () => player.setPlaying(!player.playing));
    find("#back").addEventListener("click", () => player.step(-1));
    find("#forward").addEventListener("click", () => player.step(1));
    new ResizeObserver(() => this.#drawRuler()).observe(this.#ruler);

    const tracks = find("#tracks");
    tracks.addEventListener("pointerdown", (event) => {
      const { left, right } = this.#ruler.getBoundingClientRect();
      if (event.button !== 0 || event.x < left - 8 || event.x > right + 8) return;
      tracks.setPointerCapture(event.pointerId);
      this.#scrub(event);
    });
    tracks.addEventListener("pointermove", (event) => tracks.hasPointerCapture(event.pointerId) && this.#scrub(event));
  }

  /** Sets the timeline up for the player's clip. */
  show() {
    const { clip } = this.#player;
    find("#timeline").hidden = !clip;
    if (!clip) return;
    find("#length").textContent = ` / ${clip.length}`;
    find("#loop").textContent = clip.loop;
    find("#again-field").hidden = clip.repeats;
    this.#ruler.ariaValueMax = String(clip.length);
    const lanes = lanesOf(clip.events.slice(0, MOST_EVENTS), clip.length).map((events) => {
      const [{ name }] = events;
      const marks = events.map((event) => Object.assign(markOf(event, clip.length), { textContent: event.hold ? event.details?.join(" ") : "" }));
      return make("div", "track", Object.assign(make("span", "label", name), { title: name }), make("div", "area", ...marks));
    });
    find("#lanes").replaceChildren(...lanes);
    this.#drawRuler();
    this.update();
  }

  /** Follows the player's frame. */
  update() {
    const { clip, playing } = this.#player;
    if (!clip) return;
    const frame = this.#player.shownFrame();
    const text = playing ? String(Math.floor(frame)) : String(Number(frame.toFixed(2)));
    find("#frame").textContent = this.#ruler.ariaValueNow = text;
    find("#seconds").textContent = `${(frame / clip.fps).toFixed(2)} s`;
    find("#playhead").style.left = `${(100 * frame) / (clip.length || 1)}%`;
    const action = playing ? "Pause" : "Play";
    if (this.#play.ariaLabel === action) return;
    this.#play.ariaLabel = action;
    this.#play.replaceChildren(icon(action.toLowerCase()));
  }

  /** Goes to whole frames, unless Shift is down. @param {PointerEvent} event */
  #scrub({ x, shiftKey }) {
    const { left, width } = this.#ruler.getBoundingClientRect();
    const frame = ((x - left) / width) * (this.#player.clip?.length ?? 0);
    this.#player.seek(shiftKey ? frame : Math.round(frame));
  }

  #drawRuler() {
    const length = this.#player.clip?.length || 1;
    const step = roundStep(Math.max((45 * length) / (this.#ruler.clientWidth || 1), 1));
    const ticks = Array.from({ length: Math.floor(length / step) + 1 }, (_, i) => {
      const tick = make("span", "", String(i * step));
      tick.style.left = `${(100 * i * step) / length}%`;
      return tick;
    });
    this.#ruler.replaceChildren(...ticks);
  }
}
