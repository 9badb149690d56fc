// One call of `open`, `stream`, `unzip` or `convert`: its options, its deadline and its input.

import { badArgument } from "./error.js";
import { Handle } from "./handle.js";
import { TablesMissed, type Bindings, type Loader } from "./instance.js";
import type { ReadOptions, Source } from "./options.js";
import { nameOf, readAll } from "./source.js";
import { loadTables } from "./tables.js";

interface Reading {
  set(key: string, value: string): void;
  admit(length: number): void;
  free(): void;
}

type Value = string | number | boolean | readonly string[] | undefined;

/** The module checks them, so a misspelt limit is an error and never an unguarded file. */
function asText({ limits, ...rest }: ReadOptions): [string, string][] {
  const { preset, ...changes } = limits && typeof limits === "object" ? limits : { preset: limits };
  const pairs: [string, Value][] = [
    ...Object.entries(rest),
    ["limits", preset],
    ...Object.entries(changes).map(([key, value]): [string, Value] => [`limits.${key}`, value]),
  ];
  return pairs.flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
}

/** Runs `attempt`, and once more if it turns out to need the tables for text. */
export async function withTables<T>(attempt: () => T): Promise<T> {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof TablesMissed)) throw error;
    await loadTables();
    return attempt();
  }
}

export class Job<B, R extends Reading> {
  private constructor(
    readonly bindings: B,
    readonly reading: Handle<R>,
    readonly deadline: number,
  ) {}

  /** The caller disposes `reading`. */
  static async start<B extends Bindings, R extends Reading>(
    loader: Loader<B & { Reading: new () => R }>,
    source: Source,
    options: ReadOptions,
  ): Promise<Job<B, R>> {
    const { timeout = Infinity, name = nameOf(source) } = options;
    if (typeof timeout !== "number" || !(timeout >= 0)) {
      throw badArgument("a timeout in milliseconds", timeout);
    }
    const pairs = asText({ ...options, name });
    const instance = await loader.instance();
    const made = instance.run(Infinity, () => new instance.bindings.Reading());
    const reading = new Handle(instance, made, timeout);
    for (const [key, value] of pairs)
      reading.use((it) => {
        it.set(key, value);
      });
    return new Job<B, R>(instance.bindings, reading, performance.now() + timeout);
  }

  admit(length: number): void {
    this.reading.use((it) => {
      it.admit(length);
    }, this.deadline);
  }

  read(source: Source): Promise<Uint8Array> {
    return readAll(source, this.deadline, (length) => {
      this.admit(length);
    });
  }

  make<T extends { free(): void }>(make: (reading: R) => T): Handle<T> {
    return this.reading.derive(make, this.deadline);
  }
}
