// Opens a file together with those beside it that belong to it.

import { open, SpritenomError, unzip, type Archive, type Asset } from "spritenom";
import type { Listed, Problem } from "../model";
import { extension, folderOf, stem } from "../paths";
import { baseName } from "../words";

/** One call may hold up the worker for this long. */
const GUARDS = { timeout: 20_000, limits: { memory: 2 ** 30 } };

export interface Item extends Listed {
  source(): Blob | Uint8Array<ArrayBuffer>;
  /** The ZIP that it is in. */
  zip?: Item;
}

export interface Contents {
  asset?: Asset | undefined;
  archive?: Archive;
  problem?: Problem | undefined;
  companions?: string[];
}

export function problemOf(error: unknown): Problem {
  if (error instanceof SpritenomError) {
    const { code, kind, message, frame, offset } = error;
    return { code, kind, message, frame, offset };
  }
  return { code: "io", kind: "io", message: String(error), frame: undefined, offset: undefined };
}

export async function bytesOf(source: Blob | Uint8Array<ArrayBuffer>, most: number) {
  const start = source.slice(0, most);
  return start instanceof Blob ? new Uint8Array(await start.arrayBuffer()) : start;
}

/** The files in the folder of `item` and below it. */
export function beside(item: Item, all: Item[]): Item[] {
  const folder = folderOf(item.path);
  return all.filter((other) => other !== item && other.path.startsWith(folder));
}

async function openZip(item: Item, source: Blob | Uint8Array): Promise<Contents> {
  const archive = await unzip(source, GUARDS);
  try {
    return { archive, asset: await open(source, { ...GUARDS, name: item.path }) };
  } catch (error) {
    const problem = problemOf(error);
    return { archive, problem: problem.code === "no_character" ? undefined : problem };
  }
}

function openDef(item: Item, all: Item[]): Promise<Asset> {
  if (item.zip) return open(item.zip.source(), { ...GUARDS, character: item.path });
  const start = folderOf(item.path).length;
  const files = Object.fromEntries(
    beside(item, all).map((it) => [it.path.slice(start), it.source()]),
  );
  return open(item.source(), { ...GUARDS, name: baseName(item.path), files });
}

/** An AIR has no pictures, so it is played with an SFF as if a DEF named the two. */
function openPair(air: Item, sff: Item): Promise<Asset> {
  const def = new TextEncoder().encode("[Files]\nsprite = sprites\nanim = actions\n");
  return open(def, { ...GUARDS, files: { sprites: sff.source(), actions: air.source() } });
}

export async function openItem(item: Item, all: Item[]): Promise<Contents> {
  const kind = extension(item.path);
  const twin = (wanted: string) =>
    all.find((it) => extension(it.path) === wanted && stem(it.path) === stem(item.path));
  if (kind === "def") return { asset: await openDef(item, all) };

  const sff = kind === "air" ? twin("sff") : undefined;
  if (sff) return { asset: await openPair(item, sff), companions: [sff.path] };

  const source = item.source();
  if (new TextDecoder().decode(await bytesOf(source, 2)) === "PK") return openZip(item, source);
  const shadow = kind === "mpc" ? twin("shd") : undefined;
  const options = { ...GUARDS, name: item.path };
  // A shadow that does not fit must not hide the sprite. Opened by itself, it tells its own fault.
  const shaded =
    shadow && (await open(source, { ...options, shadow: shadow.source() }).catch(() => undefined));
  return shaded
    ? { asset: shaded, companions: [shadow.path] }
    : { asset: await open(source, options) };
}
