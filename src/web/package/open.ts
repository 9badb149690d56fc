import type { Asset } from "./asset.js";
import { badArgument } from "./error.js";
import type { Handle } from "./handle.js";
import { withTables } from "./job.js";
import { OpenedAsset } from "./opened.js";
import type { OpenOptions, Source } from "./options.js";
import { startReading, type Opened, type ReadJob } from "./reader.js";
import { loadTables } from "./tables.js";

/** The asset's own calls cannot wait for the tables for text, so it gets all that it may need. */
async function prepared(open: () => Handle<Opened>): Promise<Asset> {
  const { asset } = await withTables(() => {
    const asset = new OpenedAsset(open());
    return { asset, names: asset.character };
  });
  if (asset.format === "pkg") await loadTables();
  return asset;
}

async function openCharacter(
  job: ReadJob,
  def: Uint8Array,
  files: Readonly<Record<string, Source>>,
) {
  const [paths, sources] = [Object.keys(files), Object.values(files)];
  const folder = job.make(() => new job.bindings.Folder(def, paths));
  try {
    const wanted = await withTables(() =>
      job.reading.use((reading) => folder.use((it) => it.wanted(reading), job.deadline)),
    );
    for (const [position, source] of sources.entries()) {
      if (!wanted.includes(position)) continue;
      const content = await job.read(source);
      folder.use((it) => {
        it.supply(position, content);
      });
    }
    return await prepared(() =>
      job.reading.use((reading) => folder.derive((it) => it.open(reading), job.deadline)),
    );
  } finally {
    folder.dispose();
  }
}

/**
 * Opens a file of any format, or a whole character from its ZIP or its DEF. It reads the headers
 * and tables, and leaves the pictures until they are asked for.
 *
 * ```js
 * const asset = await open(await fetch("hero.msf"), { limits: "upload" });
 * context.putImageData(asset.image(0).toImageData(), 0, 0);
 * ```
 */
export async function open(source: Source, options: OpenOptions = {}): Promise<Asset> {
  const { character, files, shadow, ...reading } = options;
  if (character !== undefined && typeof character !== "string") {
    throw badArgument("the path of a DEF", character);
  }
  const job = await startReading(source, reading);
  try {
    const data = await job.read(source);
    if (files) return await openCharacter(job, data, files);
    const under = shadow && (await job.read(shadow));
    return await prepared(() =>
      job.make((it) => job.bindings.Opened.open(it, data, character, under)),
    );
  } finally {
    job.reading.dispose();
  }
}
