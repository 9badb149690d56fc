import bind, { type wasm_bindgen } from "../generated/reader.js";
import { Loader } from "./instance.js";
import { Job } from "./job.js";
import type { ReadOptions, Source } from "./options.js";

export type Opened = wasm_bindgen.Opened;
export type Drawing = wasm_bindgen.Drawing;
export type ReadJob = Job<typeof wasm_bindgen, wasm_bindgen.Reading>;

const loader = new Loader(() => new URL("../generated/reader.wasm", import.meta.url), bind);

export function startReading(source: Source, options: ReadOptions): Promise<ReadJob> {
  return Job.start<typeof wasm_bindgen, wasm_bindgen.Reading>(loader, source, options);
}
