import { releaseProxy, wrap, type Remote } from "comlink";
import type { Overview } from "../model";
import type { Document } from "../worker/document";
import type { Service } from "../worker/main";
import DecodingWorker from "../worker/main?worker&inline";

export const service = wrap<Service>(new DecodingWorker());

/** A file that is open in the worker. */
export interface Shown {
  /** Tells it from every other, even of the same path. */
  id: number;
  document: Remote<Document>;
  overview: Overview;
}

let opened = 0;

export async function show(opening: Promise<unknown>): Promise<Shown> {
  const document = (await opening) as Remote<Document>;
  return { id: ++opened, document, overview: await document.overview };
}

export async function close({ document }: Shown): Promise<void> {
  await document.close();
  document[releaseProxy]();
}
