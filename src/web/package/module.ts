import { failure } from "./error.js";

async function compile(url: URL): Promise<WebAssembly.Module> {
  if (url.protocol === "file:") {
    // A name that bundlers cannot see, as they would look for it in a browser.
    const files = "node:fs/promises";
    const { readFile } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)) as {
      readFile: (url: URL) => Promise<Uint8Array<ArrayBuffer>>;
    };
    return WebAssembly.compile(await readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.href} answered with status ${response.status}`);
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export type Starter = (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>;

/** Gives a function that starts an instance and returns its exports. It compiles on first use. */
export function onDemand(locate: () => URL): (bindings: Starter) => Promise<unknown> {
  let module: Promise<WebAssembly.Module> | undefined;
  return async (bindings) => {
    try {
      return await bindings({ module_or_path: await (module ??= compile(locate())) });
    } catch (cause) {
      // A download that failed is tried again by the next call.
      module = undefined;
      throw failure("io", "io", `a WebAssembly module did not load: ${String(cause)}`, cause);
    }
  };
}
