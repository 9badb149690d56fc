import { defineConfig } from "vite";

const built = decodeURIComponent(new URL("../../../target/web", import.meta.url).pathname);

// One plain script that holds the worker, the WebAssembly and the samples, so that the page also
// works when it is opened from the disk.
export default defineConfig({
  resolve: { alias: { spritenom: `${built}/package/lib/index.js` } },
  build: {
    outDir: `${built}/viewer`,
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    lib: {
      entry: "main.tsx",
      name: "viewer",
      formats: ["iife"],
      fileName: () => "viewer.js",
      cssFileName: "viewer",
    },
  },
});
