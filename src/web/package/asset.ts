/// <reference lib="esnext.disposable" preserve="true" />
import type {
  Action,
  ActionFrame,
  ActionInfo,
  Character,
  Direction,
  Engine,
  Entry,
  Format,
  Image,
  ImageInfo,
  IndexedImage,
  Info,
  Keyframe,
  Report,
  Timeline,
  Track,
  Warning,
} from "./types.js";

/** An open file or character. Lists that its format lacks are empty. */
export interface Asset extends Disposable {
  /** A whole character's is `sff`. */
  readonly format: Format;
  readonly info: Info;
  /** Those found on opening. `check` finds the rest. */
  readonly warnings: readonly Warning[];

  readonly imageCount: number;
  /** Sizes and places, without decoding. */
  readonly images: readonly ImageInfo[];
  readonly directions: readonly Direction[];
  /** Decodes a picture to RGBA. */
  image(index: number): Image;
  /** As `image`, but writes `4 * width * height` bytes to the start of your array. */
  decodeInto(index: number, rgba: Uint8Array | Uint8ClampedArray): ImageInfo;
  /** Decodes a picture to indices and their palette, unless it is in true colour. */
  indexed(index: number): IndexedImage | undefined;

  /** The numbers of an SFF's or a character's colours. */
  readonly palettes: readonly number[];
  /** The same SFF or character in one of `palettes`, or in the colours of an ACT file. */
  withPalette(palette: number | Uint8Array): Asset;

  readonly character: Character | undefined;
  /** Of a character or an AIR. */
  readonly actions: readonly ActionInfo[];
  action(number: number): Action;
  /** One pass of a character's action, with offsets, flips, scales, angles and blending. */
  drawAction(number: number): IterableIterator<ActionFrame>;

  /** Of an h5animate or an `.animate`. */
  readonly timeline: Timeline | undefined;
  /** Each step of the timeline, with its layers drawn into one picture. */
  drawTimeline(): IterableIterator<Image>;

  /** Of an mpbin. */
  readonly tracks: readonly Track[];
  keyframes(track: number): Keyframe[];
  /** Every particle that exists at a moment. It holds its latest keyframe by default. */
  particles(at: { seconds: number } | { tick: number }, sampling?: "hold" | "linear"): Keyframe[];

  /** Of a PKG. */
  readonly entries: readonly Entry[];
  readEntry(index: number): Uint8Array<ArrayBuffer>;
  /** Opens an entry under the package's options. */
  openEntry(index: number): Asset;

  /** Decodes everything, and throws if the file is invalid or over a limit. */
  check(options?: { engine?: Engine | undefined }): Report;
  /** The lines of `spritenom digest`. */
  digest(): string;

  /** Frees its memory now, without waiting for the collector. What it has returned stays valid. */
  dispose(): void;
}

/** The files of a ZIP. */
export interface Archive extends Disposable {
  /** In the order of their paths. */
  readonly entries: readonly Entry[];
  readEntry(index: number): Uint8Array<ArrayBuffer>;
  dispose(): void;
}
