import type { Asset } from "./asset.js";
import { badArgument, whole } from "./error.js";
import type { Handle } from "./handle.js";
import type { Drawing, Opened } from "./reader.js";
import * as rows from "./rows.js";
import { Copies } from "./sink.js";
import { asBytes } from "./source.js";
import type { Engine, Format, ImageInfo, Report, Summary } from "./types.js";

type Described =
  | "info"
  | "warnings"
  | "directions"
  | "palettes"
  | "character"
  | "timeline"
  | "actions"
  | "tracks"
  | "entries";

function* frames<T>(drawing: Handle<Drawing>, read: (copies: Copies) => T): Generator<T> {
  try {
    for (;;) {
      const copies = new Copies();
      if (!drawing.use((it) => it.advance(copies))) return;
      yield read(copies);
    }
  } finally {
    drawing.dispose();
  }
}

const pictureIndex = (index: number) => whole(index, "a picture's index");
const entryIndex = (index: number) => whole(index, "an entry's index");
const actionNumber = (number: number) =>
  whole(number, "an action's number", -(2 ** 31), 2 ** 31 - 1);

export class OpenedAsset implements Asset {
  readonly format: Format;
  readonly imageCount: number;
  readonly #handle: Handle<Opened>;
  readonly #described: Partial<Pick<Asset, Described>> = {};
  #images: ImageInfo[] | undefined;

  constructor(handle: Handle<Opened>) {
    this.#handle = handle;
    this.format = handle.use((it) => it.format()) as Format;
    this.imageCount = handle.use((it) => it.imageCount());
  }

  #describe<K extends Described>(key: K): Asset[K] {
    if (!(key in this.#described)) {
      const json = this.#handle.use((it) => it.describe(key));
      Object.assign(this.#described, { [key]: json ? (JSON.parse(json) as unknown) : undefined });
    }
    return this.#described[key] as Asset[K];
  }

  #copy(call: (opened: Opened, copies: Copies) => void): Copies {
    const copies = new Copies();
    this.#handle.use((it) => {
      call(it, copies);
    });
    return copies;
  }

  get info() {
    return this.#describe("info");
  }
  get warnings() {
    return this.#describe("warnings");
  }
  get directions() {
    return this.#describe("directions");
  }
  get palettes() {
    return this.#describe("palettes");
  }
  get character() {
    return this.#describe("character");
  }
  get timeline() {
    return this.#describe("timeline");
  }
  get actions() {
    return this.#describe("actions");
  }
  get tracks() {
    return this.#describe("tracks");
  }
  get entries() {
    return this.#describe("entries");
  }

  get images() {
    return (this.#images ??= rows.eachRow(
      this.#handle.use((it) => it.images()),
      rows.imageInfo,
    ));
  }

  image(index: number) {
    pictureIndex(index);
    return rows.image(
      this.#copy((it, copies) => {
        it.image(index, copies);
      }),
    );
  }

  decodeInto(index: number, rgba: Uint8Array | Uint8ClampedArray) {
    pictureIndex(index);
    const target = asBytes(rgba);
    if (!target) throw badArgument("an array of bytes", typeof rgba);
    const copies = new Copies();
    copies.bytes = (view) => {
      if (view.length <= target.length) target.set(view);
    };
    this.#handle.use((it) => {
      it.image(index, copies);
    });
    const info = rows.imageInfo(copies.rows);
    const needed = 4 * info.width * info.height;
    if (needed > target.length) throw badArgument(`room for ${needed} bytes`, target.length);
    return info;
  }

  indexed(index: number) {
    pictureIndex(index);
    const copies = this.#copy((it, copies) => {
      it.indexed(index, copies);
    });
    if (copies.count === 0) return undefined;
    const alpha = copies.count > 2 ? copies.array(2) : undefined;
    return {
      ...rows.imageInfo(copies.rows),
      indices: copies.array(0),
      palette: copies.array(1),
      alpha,
    };
  }

  withPalette(palette: number | Uint8Array) {
    const act = asBytes(palette);
    if (act) return new OpenedAsset(this.#handle.derive((it) => it.withAct(act)));
    const number = whole(palette as number, "a colour's number", 0, 0xffff);
    return new OpenedAsset(this.#handle.derive((it) => it.withPalette(number)));
  }

  action(number: number) {
    actionNumber(number);
    return rows.action(
      JSON.parse(this.#handle.use((it) => it.action(number))) as rows.PackedAction,
    );
  }

  drawAction(number: number) {
    actionNumber(number);
    return frames(
      this.#handle.derive((it) => it.drawAction(number)),
      (copies) => Object.assign(rows.image(copies), { element: rows.element(copies) }),
    );
  }

  drawTimeline() {
    return frames(
      this.#handle.derive((it) => it.drawTimeline()),
      rows.image,
    );
  }

  keyframes(track: number) {
    whole(track, "a track's index");
    return rows.eachRow(
      this.#handle.use((it) => it.keyframes(track)),
      rows.keyframe,
    );
  }

  particles(at: { seconds: number } | { tick: number }, sampling: string = "hold") {
    if (sampling !== "hold" && sampling !== "linear") throw badArgument("hold or linear", sampling);
    const moment = "tick" in at ? at.tick : at.seconds;
    if (!Number.isFinite(moment)) throw badArgument("a number of seconds or ticks", moment);
    // Rounded, or a time that is meant to be on a tick could fall just short of it.
    const tick = "tick" in at ? moment : Math.round(moment * (this.info.fps ?? NaN) * 1e6) / 1e6;
    const alive = this.#handle.use((it) => it.particles(tick, sampling === "linear"));
    return rows.eachRow(alive, rows.keyframe);
  }

  readEntry(index: number) {
    entryIndex(index);
    return this.#copy((it, copies) => {
      it.readEntry(index, copies);
    }).array();
  }

  openEntry(index: number) {
    entryIndex(index);
    return new OpenedAsset(this.#handle.derive((it) => it.openEntry(index)));
  }

  check({ engine }: { engine?: Engine | undefined } = {}): Report {
    if (engine !== undefined && typeof engine !== "string") throw badArgument("an engine", engine);
    const json = this.#handle.use((it) => it.check(engine));
    const { summary, ...findings } = JSON.parse(json) as { summary: Summary } & Omit<
      Report,
      keyof Summary
    >;
    return { ...summary, ...findings };
  }

  digest() {
    return this.#handle.use((it) => it.digest());
  }

  dispose() {
    this.#handle.dispose();
  }

  [Symbol.dispose]() {
    this.dispose();
  }
}
