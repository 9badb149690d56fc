import bind, { type wasm_bindgen } from "../generated/writer.js";
import { Loader } from "./instance.js";
import { Job } from "./job.js";
import type { ReadOptions, Source } from "./options.js";

const loader = new Loader(() => new URL("../generated/writer.wasm", import.meta.url), bind);

export function startWriting(source: Source, options: ReadOptions) {
  return Job.start<typeof wasm_bindgen, wasm_bindgen.Reading>(loader, source, options);
}
