import { proxy, transfer } from "comlink";
import { encode } from "fast-png";
import type { Asset } from "spritenom";
import type { Clip, EngineVerdict, Overview, Picture, Verdict } from "../model";
import { extension } from "../paths";
import { baseName } from "../words";
import { clipsOf, drawClip } from "./clips";
import { beside, bytesOf, openItem, problemOf, type Contents, type Item } from "./items";
import { particlesAt, swarmOf } from "./particles";
import { bitmapsOf, pictureOf } from "./pictures";

const ENGINES = [
  ["mugen-1.0", "MUGEN 1.0"],
  ["mugen-1.1", "MUGEN 1.1"],
  ["ikemen", "Ikemen GO"],
] as const;

const MOST_ACTS = 200;
/** A little more than any ACT, so that a longer file is still refused. */
const ACT_BYTES = 1024;

interface Color {
  name: string;
  /** Absent for the colours that the file opens in. */
  palette?: number | Uint8Array;
}

async function colorsOf(asset: Asset | undefined, others: Item[]): Promise<Color[]> {
  if (asset?.format !== "sff") return [];
  const numbers = [...new Set(asset.palettes)];
  const numbered = numbers.map((palette) => ({ name: `Colour ${palette}`, palette }));
  if (asset.character?.palette !== undefined) return numbered;
  const acts = [];
  for (const item of others.filter((it) => extension(it.path) === "act").slice(0, MOST_ACTS)) {
    try {
      const palette = await bytesOf(item.source(), ACT_BYTES);
      if ([768, 772].includes(palette.length)) acts.push({ name: baseName(item.path), palette });
    } catch {
      // An ACT that cannot be read is not offered.
    }
  }
  return [{ name: "As stored" }, ...(numbered.length > 1 ? numbered : []), ...acts];
}

/** An open file, as the page calls it. `color` is a position in the overview's `colors`. */
export class Document {
  #recolored: { color: number; asset: Asset } | undefined;

  private constructor(
    private readonly item: Item,
    private readonly contents: Contents,
    private readonly colors: Color[],
    readonly overview: Overview,
  ) {}

  static async open(item: Item, all: Item[]): Promise<Document> {
    let contents: Contents = {};
    try {
      contents = await openItem(item, all);
      const colors = await colorsOf(contents.asset, beside(item, all));
      return new Document(item, contents, colors, describe(item, contents, colors));
    } catch (error) {
      contents.asset?.dispose();
      contents = { problem: problemOf(error) };
      return new Document(item, contents, [], describe(item, contents, []));
    }
  }

  #asset(color?: number): Asset {
    const { asset } = this.contents;
    if (!asset) throw new Error("the file is not open");
    const palette = color === undefined ? undefined : this.colors[color]?.palette;
    if (color === undefined || palette === undefined) return asset;
    if (this.#recolored?.color !== color) {
      const recolored = asset.withPalette(palette);
      this.#recolored?.asset.dispose();
      this.#recolored = { color, asset: recolored };
    }
    return this.#recolored.asset;
  }

  /** Each is shrunk, if it must be, to `side` pixels. */
  async pictures(indices: number[], color: number, side: number): Promise<Picture[]> {
    const pictures = [];
    for (const index of indices) {
      pictures.push(await pictureOf(() => this.#asset(color).image(index), side));
    }
    return transfer(pictures, bitmapsOf(pictures));
  }

  async clip(position: number, color: number): Promise<Clip> {
    const clip = await drawClip(() => this.#asset(color), this.overview.clips[position]);
    return transfer(clip, bitmapsOf(clip.frames));
  }

  particles(tick: number): Float32Array {
    return particlesAt(this.#asset(), tick);
  }

  /** Not through a canvas, which would change the colours of translucent pixels. */
  png(index: number, color: number): Blob {
    const { width, height, rgba } = this.#asset(color).image(index);
    return new Blob([encode({ width, height, data: rgba }).slice()], { type: "image/png" });
  }

  verdict(): Verdict {
    const { asset, problem } = this.contents;
    try {
      const { warnings = [], warningsOmitted = 0 } = asset?.check() ?? {};
      return { problem, warnings, warningsOmitted };
    } catch (error) {
      return { problem: problemOf(error), warnings: [], warningsOmitted: 0 };
    }
  }

  engines(): EngineVerdict[] {
    const asset = this.#asset();
    return ENGINES.map(([engine, name]) => ({
      engine: name,
      findings: asset.check({ engine }).findings,
    }));
  }

  async entry(index: number) {
    const holder = this.contents.archive ?? this.#asset();
    const zip = this.contents.archive && { zip: this.item };
    const items = holder.entries.map(({ name, size }, at) => ({
      path: name,
      size,
      source: () => holder.readEntry(at),
      ...zip,
    }));
    const item = items[index];
    if (!item) throw new Error("there is no such entry");
    return proxy(await Document.open(item, items));
  }

  close(): void {
    this.#recolored?.asset.dispose();
    this.contents.asset?.dispose();
    this.contents.archive?.dispose();
  }
}

function describe({ path, size }: Item, contents: Contents, colors: Color[]): Overview {
  const { asset, archive, problem, companions = [] } = contents;
  const clips = asset ? clipsOf(asset) : [];
  const entries = archive?.entries ?? (asset?.format === "pkg" ? asset.entries : undefined);
  const character = companions.length > 0 ? undefined : asset?.character;
  return {
    path,
    size,
    problem,
    character,
    companions,
    clips,
    format: archive && !asset ? "zip" : extension(path) === "air" && asset ? "air" : asset?.format,
    info: asset?.info ?? {},
    images: asset?.images ?? [],
    firstClip: Math.max(
      0,
      clips.findIndex((clip) => clip.number === 0),
    ),
    colors: colors.map((color) => color.name),
    firstColor: Math.max(
      0,
      colors.findIndex((color) => color.palette === asset?.character?.palette),
    ),
    swarm: asset?.format === "mpbin" ? swarmOf(asset) : undefined,
    entries: entries?.map(({ name, size }) => ({ path: name, size })),
  };
}
