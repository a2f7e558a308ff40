/** @import { EventView } from "./types.js" */
import { clamp, make, short } from "./dom.js";

/** The most events of a clip that get elements. Real clips have some dozens. */
export const MOST_EVENTS = 1000;

/** Returns an event's first and last frame. @param {EventView} event @param {number} length */
export function framesOf({ hold, start, end }, length) {
  const first = !hold && start === -1 ? length : start;
  return [first, !hold ? first : end === -1 ? length : Math.max(end, first)];
}

/**
 * Sorts events into lanes that each have one name and no holds that overlap.
 * @param {EventView[]} events
 * @param {number} length
 */
export function lanesOf(events, length) {
  return [...Map.groupBy(events, ({ name }) => name).values()].flatMap((named) => {
    /** @type {{end: number, events: EventView[]}[]} */
    const lanes = [];
    for (const event of named.sort((a, b) => a.start - b.start)) {
      const [start, end] = framesOf(event, length);
      const lane = lanes.find((other) => !event.hold || other.end <= start) ?? lanes[lanes.push({ end, events: [] }) - 1];
      lane.end = Math.max(lane.end, end);
      lane.events.push(event);
    }
    return lanes.map((lane) => lane.events);
  });
}

/** @param {EventView} event */
export function rangeOf({ hold, start, end }) {
  const frame = (/** @type {number} */ value) => (value === -1 ? "end" : short(value));
  return hold ? `${short(start)}–${frame(end)}` : frame(start);
}

/**
 * Returns an event's symbol, in a colour that goes by its name.
 * @param {EventView} event
 * @param {string} className
 */
export function symbolOf(event, className) {
  const symbol = make("span", `${className} ${event.hold ? "hold" : "trigger"}`);
  const hash = [...event.name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 65521, 0);
  symbol.style.setProperty("--hue", String((hash * 137) % 360));
  return symbol;
}

/** Returns a trigger as a mark or a hold as a bar, placed on a timeline. @param {EventView} event @param {number} length */
export function markOf(event, length) {
  const [left, right] = framesOf(event, length).map((frame) => 100 * clamp(frame / (length || 1), 0, 1));
  const mark = symbolOf(event, "mark");
  mark.style.left = `${left}%`;
  if (event.hold) mark.style.width = `${right - left}%`;
  mark.title = [`${event.name}, frame ${rangeOf(event)}`, ...(event.details ?? [])].join("\n");
  return mark;
}
