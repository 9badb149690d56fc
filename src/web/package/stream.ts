import { SpritenomError, type ErrorFields } from "./error.js";
import type { ReadOptions, Source } from "./options.js";
import { startReading } from "./reader.js";
import * as rows from "./rows.js";
import { Copies } from "./sink.js";
import { chunks, knownLength } from "./source.js";
import { loadTables } from "./tables.js";
import type {
  Action,
  Format,
  Image,
  ImageInfo,
  Keyframe,
  Summary,
  Timeline,
  Warning,
} from "./types.js";

/** More types may be added, so pass over those that you do not know. */
export type StreamEvent =
  | { type: "header"; format: Format; count: number }
  | { type: "timeline"; timeline: Timeline }
  | { type: "image"; image: Image }
  /** An SFF sprite that repeats the picture at `info.link`. */
  | { type: "link"; info: ImageInfo }
  /** A track comes in parts of up to 4,096 keyframes. */
  | { type: "track"; index: number; name: string; keyframes: Keyframe[]; isLast: boolean }
  | { type: "entry"; index: number; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { type: "action"; action: Action }
  | { type: "warning"; warning: Warning }
  /** One bad frame. The others follow, and then its error is thrown. */
  | { type: "damaged"; error: SpritenomError }
  | { type: "finished"; summary: Summary };

/** These are read when all of them has come, and may hold text that is not UTF-8. */
const WITH_NAMES = [undefined, "pkg", "h5animate", "animate", "def"];

function complete(json: string, copies: Copies): StreamEvent | undefined {
  const told = JSON.parse(json) as { type?: string; action: rows.PackedAction; error: ErrorFields };
  const parts: Partial<Record<string, () => object>> = {
    image: () => ({ image: rows.image(copies) }),
    link: () => ({ info: rows.imageInfo(copies.rows) }),
    track: () => ({ keyframes: rows.eachRow(copies.rows, rows.keyframe) }),
    entry: () => ({ bytes: copies.array() }),
    action: () => ({ action: rows.action(told.action) }),
    damaged: () => ({ error: new SpritenomError(told.error) }),
  };
  return told.type ? ({ ...told, ...parts[told.type]?.() } as unknown as StreamEvent) : undefined;
}

/**
 * Decodes a file as its bytes arrive, and reads no further than the loop has come. Leaving the
 * loop cancels the source. `timeout` covers the whole of it.
 *
 * ```js
 * for await (const event of stream(response.body)) {
 *   if (event.type === "image") show(event.image);
 * }
 * ```
 */
export async function* stream(
  source: Source,
  options: ReadOptions = {},
): AsyncGenerator<StreamEvent, void> {
  const job = await startReading(source, options);
  const decoder = job.make((it) => new job.bindings.Pushed(it));
  function* events() {
    for (;;) {
      const copies = new Copies();
      const json = decoder.use((it) => it.advance(copies), job.deadline);
      if (json === undefined) return;
      const event = complete(json, copies);
      if (event) yield event;
    }
  }
  try {
    job.admit(knownLength(source));
    for await (const chunk of chunks(source, job.deadline)) {
      decoder.use((it) => {
        it.push(chunk);
      });
      yield* events();
    }
    if (WITH_NAMES.includes(decoder.use((it) => it.format()))) await loadTables();
    decoder.use((it) => {
      it.end();
    });
    yield* events();
  } finally {
    decoder.dispose();
    job.reading.dispose();
  }
}
