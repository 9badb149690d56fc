// Reads the rows of numbers of `rust/read/rows.rs`, and the JSON that is not yet in its shape.

import type { Copies } from "./sink.js";
import type {
  Action,
  ActionElement,
  ActionInfo,
  Box,
  Image,
  ImageInfo,
  Keyframe,
} from "./types.js";

const ROW_LENGTH = 10;
const ELEMENT_COLUMN = 9;

type Rows = ArrayLike<number>;

function cell(rows: Rows, at: number): number {
  return rows[at] ?? NaN;
}

function optional(rows: Rows, at: number): number | undefined {
  return Number.isNaN(rows[at]) ? undefined : rows[at];
}

export function eachRow<T>(rows: Rows, read: (rows: Rows, start: number) => T): T[] {
  return Array.from({ length: rows.length / ROW_LENGTH }, (_, row) => read(rows, row * ROW_LENGTH));
}

export function imageInfo(rows: Rows, start = 0): ImageInfo {
  return {
    index: cell(rows, start),
    group: optional(rows, start + 1),
    number: optional(rows, start + 2),
    width: cell(rows, start + 3),
    height: cell(rows, start + 4),
    left: cell(rows, start + 5),
    top: cell(rows, start + 6),
    delay: optional(rows, start + 7),
    link: optional(rows, start + 8),
  };
}

/** A prototype, so that a picture can be posted to another thread as plain data. */
class Picture {
  declare readonly width: number;
  declare readonly height: number;

  constructor(readonly rgba: Uint8ClampedArray<ArrayBuffer>) {}

  toImageData(): ImageData {
    const { rgba, width, height } = this;
    return width > 0 ? new ImageData(rgba, width, height) : new ImageData(1, 1);
  }
}

export function image(copies: Copies): Image {
  const picture = new Picture(new Uint8ClampedArray(copies.array().buffer));
  return Object.assign(picture, imageInfo(copies.rows));
}

export function element(copies: Copies): number {
  return cell(copies.rows, ELEMENT_COLUMN);
}

export function keyframe(rows: Rows, start: number): Keyframe {
  const at = (column: number) => cell(rows, start + column);
  return {
    track: at(0),
    tick: at(1),
    position: [at(2), at(3), at(4)],
    color: [at(5), at(6), at(7), at(8)],
    size: at(9),
  };
}

export interface PackedAction {
  info: ActionInfo;
  elements: (Omit<ActionElement, BoxLists> & Record<BoxLists, number>)[];
  boxes: Box[][];
}

type BoxLists = "attackBoxes" | "bodyBoxes";

export function action({ info, elements, boxes }: PackedAction): Action {
  return {
    ...info,
    elements: elements.map((it) => ({
      ...it,
      attackBoxes: boxes[it.attackBoxes] ?? [],
      bodyBoxes: boxes[it.bodyBoxes] ?? [],
    })),
  };
}
