// The tables for text that is not UTF-8 are a module of their own, which most files never need.

import bind from "../generated/tables.js";
import { onDemand } from "./module.js";

const start = onDemand(() => new URL("../generated/tables.wasm", import.meta.url));
let wereMissed = false;
let loading: Promise<void> | undefined;

function miss(): undefined {
  wereMissed = true;
}

/** What the other modules call. */
export const tables = {
  guess: miss,
  isSingleByte: miss,
  decode: miss,
  encode: miss,
  begin: miss,
  proceed: miss,
};

/** Whether they were called before they were loaded, since this was last asked. */
export function takeMiss(): boolean {
  const answer = wereMissed;
  wereMissed = false;
  return answer;
}

export async function loadTables(): Promise<void> {
  loading ??= (async () => {
    const bindings = bind();
    await start(bindings);
    Object.assign(tables, bindings);
  })();
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
}
