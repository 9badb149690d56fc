import { badArgument } from "./error.js";
import { withTables } from "./job.js";
import type { ConvertOptions, Source } from "./options.js";
import { Copies } from "./sink.js";
import type { Converted } from "./types.js";

/**
 * Converts a file, such as an ASF or an MPC to MSF, or an `.animate` to h5animate. The output is
 * read back and compared with its source. The first call loads the writers.
 *
 * ```js
 * const { bytes } = await convert(asf, { to: "msf" });
 * ```
 */
export async function convert(source: Source, options: ConvertOptions): Promise<Converted> {
  const { to, shadow, lossy = false, ...reading } = options;
  if (typeof to !== "string") throw badArgument("msf or h5animate", to);
  const { startWriting } = await import("./writer.js");
  const job = await startWriting(source, reading);
  try {
    const [data, under] = [await job.read(source), shadow && (await job.read(shadow))];
    return await withTables(() => {
      const copies = new Copies();
      const json = job.reading.use(
        (it) => job.bindings.convert(it, data, under, to, lossy, copies),
        job.deadline,
      );
      return { ...(JSON.parse(json) as Omit<Converted, "bytes">), bytes: copies.array() };
    });
  } finally {
    job.reading.dispose();
  }
}
