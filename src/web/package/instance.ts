// Calling a WebAssembly module so that no file can spoil it for the next.

import { failure, SpritenomError, type ErrorFields } from "./error.js";
import { onDemand, type Starter } from "./module.js";
import { tables, takeMiss } from "./tables.js";

/**
 * A module's memory never shrinks. Past this size an instance takes no new files, so that the
 * collector returns all of it once those that it holds are gone.
 */
const RETIRING_SIZE = 128 << 20;

interface Exports {
  memory: WebAssembly.Memory;
  __stack_pointer: WebAssembly.Global;
}

/** The call read text without the tables for it, so its result was dropped. */
export class TablesMissed extends SpritenomError {
  constructor() {
    const message = "the text is not UTF-8, and its tables are not loaded [unsupported_feature]";
    super({ message, code: "unsupported_feature", kind: "unsupported" });
  }
}

export interface Bindings extends Starter {
  setDeadline(deadline: number): void;
}

export class Instance<B extends Bindings> {
  readonly #exports: Exports;
  readonly #stackTop: unknown;
  #traps = 0;

  constructor(
    readonly bindings: B,
    exports: Exports,
    private readonly retire: () => void,
  ) {
    this.#exports = exports;
    this.#stackTop = exports.__stack_pointer.value;
  }

  get traps(): number {
    return this.#traps;
  }

  /** Every call into the module goes through here. `deadline` is on `performance.now`'s clock. */
  run<T>(deadline: number, call: () => T): T {
    try {
      this.bindings.setDeadline(deadline);
      const result = call();
      if (takeMiss()) throw new TablesMissed();
      return result;
    } catch (thrown) {
      if (takeMiss() && typeof thrown === "string") throw new TablesMissed();
      if (typeof thrown === "string") throw new SpritenomError(JSON.parse(thrown) as ErrorFields);
      // One call may hold another, which has dealt with its own failure.
      throw thrown instanceof SpritenomError ? thrown : this.#recover(thrown);
    } finally {
      if (this.#traps > 0 || this.#exports.memory.buffer.byteLength > RETIRING_SIZE) this.retire();
    }
  }

  /** Files share only the stack and the allocator, so a trap harms none but its own. */
  #recover(trap: unknown): SpritenomError {
    this.#traps += 1;
    this.#exports.__stack_pointer.value = this.#stackTop;
    // Panics carry no text here, so one cannot be told from an allocation that failed.
    const words = "a decoder crashed or ran out of memory, and the file was closed";
    return failure("unsupported", "crashed", words, trap);
  }
}

/** A module, and the instance of it that takes new files. */
export class Loader<B extends Bindings> {
  readonly #start: (bindings: Starter) => Promise<unknown>;
  #current: Instance<B> | undefined;
  #starting: Promise<Instance<B>> | undefined;

  constructor(
    locate: () => URL,
    private readonly bind: (tables: object) => B,
  ) {
    this.#start = onDemand(locate);
  }

  async instance(): Promise<Instance<B>> {
    return (
      this.#current ??
      (this.#starting ??= this.#replace().finally(() => (this.#starting = undefined)))
    );
  }

  async #replace(): Promise<Instance<B>> {
    const bindings = this.bind(tables);
    const instance = new Instance(bindings, (await this.#start(bindings)) as Exports, () => {
      if (this.#current === instance) this.#current = undefined;
    });
    return (this.#current = instance);
  }
}
