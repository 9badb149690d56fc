import type { Picture } from "../model";
import type { Shown } from "./service";

const BATCH = 32;

/** Asks the worker for the thumbnails that are in view, and forgets those that scroll out first. */
export class Thumbnails {
  readonly #wanted = new Map<number, (picture: Picture) => void>();
  #isBusy = false;

  constructor(
    private readonly shown: Shown,
    private readonly color: number,
    private readonly side: number,
  ) {}

  /** Returns a function that takes the wish back. */
  want(index: number, take: (picture: Picture) => void): () => void {
    this.#wanted.set(index, take);
    if (!this.#isBusy) void this.#work();
    return () => this.#wanted.delete(index);
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    // The other cells of this render ask before the first batch goes.
    await Promise.resolve();
    while (this.#wanted.size > 0) {
      // In file order, as some frames are made from the one before.
      const indices = [...this.#wanted.keys()].sort((a, b) => a - b).slice(0, BATCH);
      const pictures = await this.shown.document.pictures(indices, this.color, this.side);
      pictures.forEach((picture, at) => {
        const index = indices[at] ?? -1;
        this.#wanted.get(index)?.(picture);
        this.#wanted.delete(index);
        picture.bitmap?.close();
      });
    }
    this.#isBusy = false;
  }
}
