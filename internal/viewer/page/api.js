/** @import { Choice, CurvesView, Download, Listing, SceneView, Span } from "./types.js" */

/** The arrays that follow the JSON of an answer. */
export class Arrays {
  #buffer;
  #start;

  /** @param {ArrayBuffer} buffer @param {number} start */
  constructor(buffer, start) {
    this.#buffer = buffer;
    this.#start = start;
  }

  /** @param {Span} span */
  floats([offset, size]) {
    return new Float32Array(this.#buffer, this.#start + offset, size / 4);
  }

  /** @param {Span} span */
  bytes([offset, size]) {
    return new Uint8ClampedArray(this.#buffer, this.#start + offset, size);
  }
}

/**
 * @template T
 * @typedef {{value: T, arrays: Arrays}} Packet
 */

/**
 * @template T
 * @param {string} name
 * @param {Record<string, string | number>} query
 * @returns {Promise<Packet<T>>}
 */
async function request(name, query) {
  const pairs = Object.entries(query).map(([key, value]) => [key, String(value)]);
  const response = await fetch(`api/${name}?${new URLSearchParams(pairs)}`);
  if (!response.ok) throw new Error((await response.text()).trim());
  const buffer = await response.arrayBuffer();
  const size = new DataView(buffer).getUint32(0, true);
  const value = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, size)));
  if (value.error) throw new Error(value.error);
  return { value, arrays: new Arrays(buffer, 4 + 4 * Math.ceil(size / 4)) };
}

/** @type {() => Promise<Packet<Listing>>} */
export const fetchListing = () => request("list", {});

/** @type {(choice: Choice, have: string) => Promise<Packet<SceneView>>} */
export const fetchScene = (choice, have) => request("scene", { ...choice, have });

/** @type {(choice: Choice, joint: number) => Promise<Packet<CurvesView>>} */
export const fetchCurves = (choice, joint) => request("curves", { ...choice, joint });

/** @type {(choice: Choice) => Promise<Packet<Download>>} */
export const fetchGLB = (choice) => request("glb", choice);

/**
 * Reports changes on disk, the scans that follow them, and the loss of the server.
 * @param {{disk: () => void, list: () => void, connected: (is: boolean) => void}} on
 */
export function watch(on) {
  let known = { disk: 0, list: 0 };
  /** @type {EventSource | undefined} */
  let source;
  // A browser has only six connections for a server, so hidden tabs give theirs up.
  const connect = () => {
    source?.close();
    if (document.hidden && known.list > 0) return;
    source = new EventSource("api/changes");
    source.onerror = () => {
      known = { disk: -1, list: -1 };
      on.connected(false);
    };
    source.onmessage = (message) => {
      const before = known;
      known = JSON.parse(message.data);
      on.connected(true);
      if (known.disk !== before.disk) on.disk();
      if (known.list !== before.list) on.list();
    };
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}

/**
 * Returns a function that runs task, but never twice at once: calls that come
 * meanwhile lead to one more run. Task can ask whether that has happened.
 * @param {(outdated: () => boolean) => Promise<void>} task
 */
export function oneAtATime(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task(() => wanted);
      }
    } finally {
      running = false;
    }
  };
}
