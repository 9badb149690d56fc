/** What the module lends views of its memory to. They are valid only during the call. */
export interface Sink {
  bytes(view: Uint8Array): void;
  numbers(view: Float64Array): void;
}

/** Copies what it is lent, which is why no array that we return is ever detached or overwritten. */
export class Copies implements Sink {
  readonly #arrays: Uint8Array<ArrayBuffer>[] = [];
  readonly rows: number[] = [];

  bytes(view: Uint8Array): void {
    this.#arrays.push(new Uint8Array(view));
  }

  numbers(view: Float64Array): void {
    // Several times as fast as `Array.from`, or as a typed array, for a picture's one row.
    for (let at = 0; at < view.length; at++) this.rows.push(view[at] ?? NaN);
  }

  get count(): number {
    return this.#arrays.length;
  }

  array(position = 0): Uint8Array<ArrayBuffer> {
    return this.#arrays[position] ?? new Uint8Array();
  }
}
