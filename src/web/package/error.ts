import type { Format } from "./types.js";

export type ErrorKind =
  "malformed" | "truncated" | "unsupported" | "limit" | "io" | "cancelled" | "usage";

/** Every failure. Match on `code` and `kind`: the wording may change. */
export class SpritenomError extends Error {
  override readonly name = "SpritenomError";
  readonly code: string;
  readonly kind: ErrorKind;
  readonly format: Format | undefined;
  /** In bytes from the start of the file. */
  readonly offset: number | undefined;
  /** The index of the picture, track or entry. */
  readonly frame: number | undefined;
  /** Which file of a character or a ZIP is at fault. */
  readonly file: string | undefined;

  /** @internal */
  constructor(fields: ErrorFields, cause?: unknown) {
    super(fields.message, cause === undefined ? {} : { cause });
    this.code = fields.code;
    this.kind = fields.kind;
    this.format = fields.format;
    this.offset = fields.offset;
    this.frame = fields.frame;
    this.file = fields.file;
  }
}

/** @internal */
export interface ErrorFields {
  message: string;
  code: string;
  kind: ErrorKind;
  format?: Format;
  offset?: number;
  frame?: number;
  file?: string;
}

/** @internal */
export function failure(kind: ErrorKind, code: string, words: string, cause?: unknown) {
  return new SpritenomError({ message: `${words} [${code}]`, code, kind }, cause);
}

/** @internal */
export function badArgument(expected: string, found: unknown) {
  return failure("usage", "bad_argument", `expected ${expected}, found ${String(found)}`);
}

/**
 * WebAssembly would turn 1.5, NaN or 2 ** 32 into some other item's number.
 * @internal
 */
export function whole(value: number, what: string, least = 0, most = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw failure("usage", "no_such_item", `expected ${what}, found ${String(value)}`);
}
