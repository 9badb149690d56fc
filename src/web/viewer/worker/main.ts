// All decoding happens here, off the page's thread.

import { expose, proxy } from "comlink";
import type { Dropped } from "../model";
import { Document } from "./document";
import { poster } from "./poster";
import type { Item } from "./items";

function items(files: Dropped[]): Item[] {
  return files.map(({ path, blob }) => ({ path, size: blob.size, source: () => blob }));
}

let dropped: Item[] = [];

const service = {
  load(files: Dropped[]) {
    dropped = items(files);
  },

  async open(path: string) {
    const item = dropped.find((it) => it.path === path);
    if (!item) throw new Error(`${path} is no longer loaded`);
    return proxy(await Document.open(item, dropped));
  },

  async poster(file: Dropped) {
    const [item] = items([file]);
    return item && poster(await Document.open(item, []));
  },
};

export type Service = typeof service;
expose(service);
