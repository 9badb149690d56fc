import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { SpritenomError } from "spritenom";

export function setting(name: string): string {
  const value = process.env[name];
  assert(value, `${name} is not set; .ci/web runs these tests`);
  return value;
}

export const corpus = setting("SPRITENOM_CORPUS");
const samples = process.env.SPRITENOM_SAMPLES;
/** The corpus, and any folder of real files that is laid out like it. */
export const roots = samples ? [corpus, samples] : [corpus];

export function bytesOf(path: string) {
  return new Uint8Array(readFileSync(join(corpus, path)));
}

export function digestOf(path: string): string {
  return readFileSync(join(corpus, `${path}.digest`), "utf8");
}

export function filesBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesBelow(path) : [path];
  });
}

/** What the option `files` takes. */
export function filesBeside(def: string): Record<string, Blob> {
  const folder = dirname(join(corpus, def));
  const files = filesBelow(folder).map((path) => [
    relative(folder, path).replaceAll("\\", "/"),
    new Blob([readFileSync(path)]),
  ]);
  return Object.fromEntries(files) as Record<string, Blob>;
}

export async function failureOf(call: () => unknown): Promise<SpritenomError> {
  try {
    await call();
  } catch (error) {
    assert(error instanceof SpritenomError, String(error));
    return error;
  }
  assert.fail("it did not fail");
}

export function inChunks(bytes: Uint8Array, size: number): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.slice(at, (at += size)));
      else controller.close();
    },
  });
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
