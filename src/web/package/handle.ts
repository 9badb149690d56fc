import { failure, type SpritenomError } from "./error.js";
import type { Bindings, Instance } from "./instance.js";

interface Freeable {
  free(): void;
}

/** Owns an object in a module's memory. The bindings free it if it is collected first. */
export class Handle<T extends Freeable> {
  #live: { instance: Instance<Bindings>; object: T } | undefined;
  #crash: SpritenomError | undefined;

  constructor(
    instance: Instance<Bindings>,
    object: T,
    private readonly timeout: number,
  ) {
    this.#live = { instance, object };
  }

  use<R>(call: (object: T) => R, deadline?: number): R {
    const { instance, object } = this.#alive();
    const { traps } = instance;
    deadline ??= this.timeout === Infinity ? Infinity : performance.now() + this.timeout;
    try {
      return instance.run(deadline, () => call(object));
    } catch (error) {
      // A trap leaves the object half changed, so it is neither used nor freed again.
      if (instance.traps > traps) [this.#live, this.#crash] = [undefined, error as SpritenomError];
      throw error;
    }
  }

  /** For a call that makes another object. */
  derive<U extends Freeable>(make: (object: T) => U, deadline?: number): Handle<U> {
    return new Handle(this.#alive().instance, this.use(make, deadline), this.timeout);
  }

  dispose(): void {
    if (this.#live)
      this.use((object) => {
        object.free();
      });
    this.#live = undefined;
  }

  #alive() {
    if (this.#live) return this.#live;
    throw this.#crash ?? failure("usage", "bad_argument", "it has been disposed");
  }
}
