import type { Format } from "./types.js";

/** A file's bytes, or something that yields them. A `File` is a `Blob`. */
export type Source = ArrayBufferView | ArrayBuffer | Blob | Response | ReadableStream<Uint8Array>;

/** Changes to a preset. `Infinity` lifts a limit. */
export interface Limits {
  preset?: "default" | "upload";
  /** Bytes of the file. */
  input?: number;
  /** Frames, tracks, entries or steps. */
  frames?: number;
  framePixels?: number;
  totalPixels?: number;
  /** Bytes out of zlib, ZIP, zstd, PNG and WebP. */
  inflated?: number;
  /** Bytes allocated at one time, besides the input and what was returned. */
  memory?: number;
  /** Steps of reading, each about a nanosecond of native code on the slowest input known. */
  work?: number;
}

export interface ReadOptions {
  /** The file's name, if the source has none. It counts only where the content cannot tell. */
  name?: string | undefined;
  /** Reads the input as this format, without detection. */
  format?: Format | undefined;
  /** Accepts these formats only. */
  allow?: readonly Format[] | undefined;
  limits?: "default" | "upload" | Limits | undefined;
  /** Milliseconds for this call with its download, and again for each call on what it returns. */
  timeout?: number | undefined;
  /** Turns every warning into an error with the code `strict`. */
  strict?: boolean | undefined;
  /** SFF v1: the rule for sprites that share a palette. */
  sharedPalette?: "auto" | "previous" | "spec" | undefined;
  /** MPC: takes the palette's fourth byte as alpha. */
  paletteAlpha?: boolean | undefined;
  /** h5animate: the height of a cell, for sheets that store no rectangles. */
  cellHeight?: number | undefined;
  /** `.animate`: the sound key of the first step. The default is 1. */
  soundKeysFrom?: 0 | 1 | undefined;
}

export interface OpenOptions extends ReadOptions {
  /** ZIP: the path of the DEF to open. The default is the one named as the ZIP, else the first. */
  character?: string | undefined;
  /**
   * Opens the source as a character's DEF. The keys are paths from its folder, with `/` between
   * names. Only the files that it names are read.
   */
  files?: Readonly<Record<string, Source>> | undefined;
  /** MPC: the SHD to lay under it. */
  shadow?: Source | undefined;
}

export interface ConvertOptions extends ReadOptions {
  to: "msf" | "h5animate";
  /** MPC: the SHD to lay under it. */
  shadow?: Source | undefined;
  /** Allows dropping what MSF cannot hold, such as a timeline. `notes` then says what. */
  lossy?: boolean | undefined;
}
