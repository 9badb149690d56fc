import type { Archive } from "./asset.js";
import { whole } from "./error.js";
import { withTables } from "./job.js";
import type { ReadOptions, Source } from "./options.js";
import { startReading } from "./reader.js";
import { Copies } from "./sink.js";
import type { Entry } from "./types.js";

/** Lists the files of any ZIP, under the same limits as `open`, which takes only a character's. */
export async function unzip(
  source: Source,
  options: Pick<ReadOptions, "limits" | "timeout"> = {},
): Promise<Archive> {
  const job = await startReading(source, options);
  try {
    const data = await job.read(source);
    const zip = await withTables(() => job.make((it) => job.bindings.Zip.open(it, data)));
    const dispose = () => {
      zip.dispose();
    };
    return {
      entries: JSON.parse(zip.use((it) => it.entries())) as Entry[],
      readEntry(index) {
        const copies = new Copies();
        whole(index, "an entry's index");
        zip.use((it) => {
          it.read(index, copies);
        });
        return copies.array();
      },
      dispose,
      [Symbol.dispose]: dispose,
    };
  } finally {
    job.reading.dispose();
  }
}
