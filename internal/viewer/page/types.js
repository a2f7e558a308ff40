// What the server sends. The Go types of the same shape say what the fields mean.

/** @typedef {[offset: number, size: number]} Span */

/**
 * @typedef {object} Listing
 * @property {string[]} paths
 * @property {ListedFile[]} [files]
 * @property {number} passedOver
 * @property {string} [unwatched]
 */

/**
 * @typedef {object} ListedFile
 * @property {string} path
 * @property {string} format
 * @property {"model" | "clip" | "actor" | "events" | "textures" | "other"} kind
 * @property {number[]} [joints]
 * @property {{name: string, frames: number, joints: number, events: number, model?: string}[]} [clips]
 * @property {string[]} [fits]
 * @property {boolean} [doubtful]
 * @property {string} [error]
 */

/**
 * What the user has picked. A clip of -1 is none, and a model of "" the best.
 * @typedef {{file: string, clip: number, part: number, model: string}} Choice
 */

/**
 * @typedef {object} SceneView
 * @property {string} key
 * @property {string} modelPath
 * @property {ModelView} [model]
 * @property {SheetRow[]} [sheet]
 * @property {ClipView} [clip]
 * @property {string[]} [warnings]
 */

/**
 * @typedef {object} ModelView
 * @property {string} name
 * @property {JointView[]} joints
 * @property {string} rule
 * @property {Span} inverseBinds
 * @property {Span} rest
 * @property {PartView[]} parts
 * @property {{name: string, width: number, height: number, pixels: Span}[]} images
 */

/** @typedef {{name: string, parent: number}} JointView */

/**
 * @typedef {object} PartView
 * @property {number} mesh
 * @property {boolean} hidden
 * @property {MaterialView} material
 * @property {Span} indices
 * @property {Span} positions
 * @property {Span} normals
 * @property {Span} uvs
 * @property {Span} colors
 * @property {Span} influences
 * @property {[positions: Span, normals: Span][]} targets
 */

/**
 * @typedef {object} MaterialView
 * @property {number[]} color
 * @property {number} alpha
 * @property {number} cutoff
 * @property {boolean} doubleSided
 * @property {boolean} unlit
 * @property {number} image
 * @property {[u: number, v: number]} wrap
 * @property {boolean} nearest
 */

/**
 * @typedef {object} ClipView
 * @property {string} name
 * @property {number} frames
 * @property {number} fps
 * @property {string} loop
 * @property {number} joints
 * @property {number} length
 * @property {number} last
 * @property {boolean} stepped
 * @property {Span} playback
 * @property {number} playbackRate
 * @property {boolean} repeats
 * @property {Span} poses
 * @property {number} poseRate
 * @property {ShapeView[]} [shapes]
 * @property {EventView[]} events
 */

/** @typedef {{weights?: [mesh: number, target: number, amount: number][], shown?: number[]}} ShapeView */
/** @typedef {{name: string, hold: boolean, start: number, end: number, details?: string[]}} EventView */
/** @typedef {{name: string, length: number, events: EventView[]}} SheetRow */
/** @typedef {{rate: number, curves: {name: string, values: Span, keys: Span}[]}} CurvesView */
/** @typedef {{file: Span, warnings?: string[]}} Download */

export {};
