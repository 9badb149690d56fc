// What passes between the page and its worker.

import type { Box, Character, Finding, Format, ImageInfo, Info, Warning } from "spritenom";

export interface Dropped {
  /** With `/` between names. */
  path: string;
  blob: Blob;
}

export interface Listed {
  path: string;
  size: number;
}

export interface Problem {
  code: string;
  kind: string;
  message: string;
  frame: number | undefined;
  offset: number | undefined;
}

export interface Overview extends Listed {
  format: Format | "zip" | undefined;
  /** Why it did not open. */
  problem: Problem | undefined;
  info: Info;
  character: Character | undefined;
  /** The other files that it is shown with. */
  companions: string[];
  images: readonly ImageInfo[];
  clips: ClipInfo[];
  firstClip: number;
  colors: string[];
  firstColor: number;
  swarm: Swarm | undefined;
  entries: Listed[] | undefined;
}

export interface ClipInfo {
  kind: "action" | "direction" | "group" | "timeline";
  number: number;
  name: string;
  /** In elements, pictures or steps. */
  length: number;
}

export interface Picture {
  /** Absent if it is empty or damaged. */
  bitmap: ImageBitmap | undefined;
  left: number;
  top: number;
  width: number;
  height: number;
  problem?: Problem;
}

export interface Frame extends Picture {
  delay: number;
  caption: string;
  attackBoxes: readonly Box[];
  bodyBoxes: readonly Box[];
}

export interface Clip {
  frames: Frame[];
  /** The frame from which it repeats. */
  loopStart: number;
  /** Why it is not whole. */
  note: string | undefined;
}

export interface Swarm {
  tracks: number;
  firstTick: number;
  lastTick: number;
  fps: number;
  center: number[];
  radius: number;
  floor: number;
}

export interface Verdict {
  problem: Problem | undefined;
  warnings: readonly Warning[];
  warningsOmitted: number;
}

export interface EngineVerdict {
  engine: string;
  findings: readonly Finding[];
}
