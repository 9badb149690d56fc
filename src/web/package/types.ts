export type Format =
  | "sff"
  | "msf"
  | "asf"
  | "mpc"
  | "shd"
  | "mif"
  | "pkg"
  | "mpbin"
  | "h5animate"
  | "animate"
  | "air"
  | "def";

export type Engine = "mugen-1.0" | "mugen-1.1" | "ikemen";

/** A header's fields, where the format has them. */
export interface Info {
  readonly version?: string;
  readonly compressed?: boolean;
  readonly pixelFormat?: string;
  readonly canvas?: { readonly width: number; readonly height: number };
  readonly anchor?: { readonly x: number; readonly y: number };
  readonly fps?: number;
}

export interface ImageInfo {
  readonly index: number;
  /** With `number`, a sprite's name in SFF. */
  readonly group: number | undefined;
  readonly number: number | undefined;
  readonly width: number;
  readonly height: number;
  /** Where the top-left pixel lies, from the anchor or axis. */
  readonly left: number;
  readonly top: number;
  /** In milliseconds. */
  readonly delay: number | undefined;
  /** SFF: the index of the sprite whose pixels this one repeats. */
  readonly link: number | undefined;
}

/** `ImageData`, in a way that also compiles without the DOM's types. */
type HostImageData = typeof globalThis extends { ImageData: { prototype: infer T } } ? T : never;

export interface Image extends ImageInfo {
  /** Rows of straight RGBA, from the top. The array is yours. */
  readonly rgba: Uint8ClampedArray<ArrayBuffer>;
  /** Shares `rgba`. An empty picture gives one clear pixel. Node has no `ImageData`. */
  toImageData(): HostImageData;
}

export interface ActionFrame extends Image {
  /** The position in the action's `elements` of the one that is shown. */
  readonly element: number;
}

export interface IndexedImage extends ImageInfo {
  readonly indices: Uint8Array<ArrayBuffer>;
  /** 256 colours of RGBA. */
  readonly palette: Uint8Array<ArrayBuffer>;
  /** Each pixel's alpha, where the format stores that apart. It replaces the palette's. */
  readonly alpha: Uint8Array<ArrayBuffer> | undefined;
}

/** The pictures from `start` up to, but without, `end`. */
export interface Direction {
  readonly start: number;
  readonly end: number;
}

export interface Character {
  readonly name: string;
  readonly displayName: string;
  readonly author: string;
  /** The paths of its files. */
  readonly def: string;
  readonly sff: string;
  readonly air: string;
  /** The colour that is shown. */
  readonly palette?: number;
  /** How many elements name a sprite that the SFF lacks. */
  readonly missingSprites: number;
  /** The DEFs of all characters in the same ZIP, this one's included. */
  readonly defs: readonly string[];
}

export interface ActionInfo {
  readonly number: number;
  readonly elementCount: number;
  /** The element from which it repeats. */
  readonly loopStart: number;
  /** One pass, at 60 ticks a second. Absent if an element stays for good. */
  readonly ticks?: number;
}

export interface Action extends ActionInfo {
  readonly elements: readonly ActionElement[];
}

/** From the axis. */
export type Box = readonly [left: number, top: number, right: number, bottom: number];

export interface ActionElement {
  readonly group: number;
  readonly number: number;
  readonly x: number;
  readonly y: number;
  /** -1 stays for good. */
  readonly ticks: number;
  readonly flipX: boolean;
  readonly flipY: boolean;
  /** As AIR spells it, such as `AS128D256`. Empty for none. */
  readonly blend: string;
  readonly scaleX: number;
  readonly scaleY: number;
  readonly angle: number;
  /** What moves evenly from the element before to this one. */
  readonly interpolate: readonly ("offset" | "blend" | "scale" | "angle")[];
  readonly attackBoxes: readonly Box[];
  readonly bodyBoxes: readonly Box[];
}

export interface Timeline {
  /** Scales every picture. */
  readonly ratio: number;
  /** Each lasts 50 ms. */
  readonly steps: readonly {
    readonly layers: readonly Layer[];
    readonly sounds: readonly Sound[];
  }[];
}

export interface Layer {
  readonly image: number;
  /** The picture's centre, from the anchor. */
  readonly x: number;
  readonly y: number;
  /** In percent. */
  readonly scale: number;
  /** From 0 to 255. */
  readonly opacity: number;
  readonly mirror: boolean;
  /** In degrees. */
  readonly rotate: number;
}

export interface Sound {
  readonly name: string;
  readonly volume?: number;
  readonly pitch?: number;
}

export interface Track {
  readonly name: string;
  readonly keyframeCount: number;
  readonly firstTick?: number;
  readonly lastTick?: number;
}

/** The state of a particle. Numbers from a file may be NaN or infinite. */
export interface Keyframe {
  /** The index of its track. */
  readonly track: number;
  readonly tick: number;
  readonly position: readonly [x: number, y: number, z: number];
  readonly color: readonly [red: number, green: number, blue: number, alpha: number];
  readonly size: number;
}

export interface Entry {
  readonly name: string;
  /** In bytes, as the package states it. */
  readonly size: number;
}

/** An oddity that still decodes. */
export interface Warning {
  readonly code: string;
  readonly message: string;
  /** The index of the picture, track or entry. */
  readonly frame?: number;
  readonly line?: number;
  /** Which of a character's files it is about. */
  readonly file?: string;
}

/** One reason why an engine will not load an SFF, or not draw it right. */
export interface Finding {
  readonly code: string;
  readonly message: string;
  readonly frame?: number;
}

export interface Summary {
  readonly format: Format;
  /** Pictures, tracks, entries or actions. */
  readonly count: number;
  readonly pixels: number;
  readonly warnings: readonly Warning[];
  readonly warningsOmitted: number;
}

export interface Report extends Summary {
  /** Empty if the engine takes the file, or none was named. */
  readonly findings: readonly Finding[];
  readonly findingsOmitted: number;
}

export interface Converted {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** About the source. */
  readonly warnings: readonly Warning[];
  /** What the output could not keep as it was. */
  readonly notes: readonly string[];
}
