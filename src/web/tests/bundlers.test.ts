// The installed package in Chromium: under Vite's server, in its build, and with no bundler.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { build, createServer, preview, type PreviewServer, type ViteDevServer } from "vite";
import { launch } from "./browser.js";
import { corpus, digestOf } from "./corpus.js";

const browser = await launch();

const local = { host: "127.0.0.1", port: 0 };
const config = {
  root: "app",
  publicDir: corpus,
  logLevel: "error",
  server: local,
  preview: local,
} as const;

async function expectItWorks(server: ViteDevServer | PreviewServer) {
  const page = await browser.newPage();
  try {
    const failed = new Promise<never>((_, reject) => page.on("pageerror", reject));
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    const output = await Promise.race([page.locator("output:not(:empty)").textContent(), failed]);
    assert.deepEqual(JSON.parse(output ?? ""), [
      true,
      digestOf("msf/coin.msf"),
      digestOf("pkg/bundle.pkg"),
    ]);
  } finally {
    await page.close();
    await server.close();
  }
}

await test("under Vite's development server", async () => {
  await expectItWorks(await (await createServer(config)).listen());
});

await test("in Vite's build", async () => {
  await build(config);
  await expectItWorks(await preview(config));
});

await test("with no bundler", async () => {
  cpSync(corpus, "plain", { recursive: true });
  cpSync("node_modules/spritenom", "plain/spritenom", { recursive: true });
  for (const name of ["index.html", "main.js", "worker.js"]) {
    const text = readFileSync(`app/${name}`, "utf8");
    writeFileSync(`plain/${name}`, text.replace('"spritenom"', '"./spritenom/lib/index.js"'));
  }
  await expectItWorks(await preview({ ...config, root: ".", build: { outDir: "plain" } }));
});

await browser.close();
