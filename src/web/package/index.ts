export type { Archive, Asset } from "./asset.js";
export { convert } from "./convert.js";
export { SpritenomError, type ErrorKind } from "./error.js";
export { open } from "./open.js";
export type * from "./options.js";
export { stream, type StreamEvent } from "./stream.js";
export type * from "./types.js";
export { unzip } from "./unzip.js";
