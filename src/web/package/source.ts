// Getting bytes out of whatever the caller gave, within the limits and the time.

import { badArgument, failure, SpritenomError } from "./error.js";
import type { Source } from "./options.js";

const CHUNK_SIZE = 1 << 20;
/** A longer delay overflows `setTimeout`, which then fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Unlike `instanceof`, this knows objects from another frame or sandbox. */
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function has<K extends string>(value: unknown, key: K): value is Record<K, unknown> {
  return typeof value === "object" && value !== null && key in value;
}

export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  return kindOf(value) === "ArrayBuffer" ? new Uint8Array(value as ArrayBuffer) : undefined;
}

export function nameOf(source: Source): string | undefined {
  if (has(source, "name") && typeof source.name === "string") return source.name;
  if (has(source, "url") && typeof source.url === "string") return source.url.split(/[?#]/)[0];
  return undefined;
}

export function knownLength(source: Source): number {
  return has(source, "size") ? source.size : (asBytes(source)?.length ?? 0);
}

function streamOf(source: Source): ReadableStream<Uint8Array> {
  if (has(source, "getReader")) return source;
  if (has(source, "stream")) return source.stream();
  if (!has(source, "ok")) {
    throw badArgument("bytes, a Blob, a Response or a ReadableStream", kindOf(source));
  }
  const response = source;
  if (response.ok) return response.body ?? new Blob([]).stream();
  response.body?.cancel().catch(() => undefined);
  throw failure("io", "io", `the server answered with status ${response.status}`);
}

async function before<T>(deadline: number, promise: Promise<T>): Promise<T> {
  const delay = deadline - performance.now();
  if (delay > LONGEST_DELAY) return promise;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    const fail = () => {
      reject(failure("cancelled", "deadline_passed", "the deadline has passed"));
    };
    timer = setTimeout(fail, Math.max(delay, 0));
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

function* pieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

/** Cancels the source if it is left early. */
export async function* chunks(source: Source, deadline: number): AsyncGenerator<Uint8Array> {
  const whole = asBytes(source);
  if (whole) {
    yield* pieces(whole);
    return;
  }
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  try {
    reader = streamOf(source).getReader();
    for (;;) {
      const { done, value } = await before(deadline, reader.read());
      if (done) return;
      const bytes = asBytes(value);
      if (!bytes) throw badArgument("a stream of bytes", kindOf(value));
      // Empty chunks come out too, so that an endless run of them meets the deadline.
      yield* bytes.length > 0 ? pieces(bytes) : [bytes];
    }
  } catch (cause) {
    if (cause instanceof SpritenomError) throw cause;
    throw failure("io", "io", `the input could not be read: ${String(cause)}`, cause);
  } finally {
    reader?.cancel().catch(() => undefined);
  }
}

/** `admit` throws if a length is too great. It is asked before that much is held. */
export async function readAll(
  source: Source,
  deadline: number,
  admit: (length: number) => void,
): Promise<Uint8Array> {
  admit(knownLength(source));
  const whole = asBytes(source);
  if (whole) return whole;
  let [held, length] = [new Uint8Array(knownLength(source)), 0];
  for await (const chunk of chunks(source, deadline)) {
    admit(length + chunk.length);
    if (length + chunk.length > held.length) {
      const larger = new Uint8Array(Math.max(length + chunk.length, Math.ceil(held.length * 1.5)));
      larger.set(held);
      held = larger;
    }
    held.set(chunk, length);
    length += chunk.length;
  }
  return held.subarray(0, length);
}
