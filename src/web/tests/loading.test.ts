// What is loaded, and how large it is. The tests share a process, so their order matters.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { mock, test } from "node:test";
import { gzipSync } from "node:zlib";
import { convert, open } from "spritenom";
import { bytesOf, filesBelow } from "./corpus.js";
import { zip } from "./files.js";

const installed = dirname(createRequire(import.meta.url).resolve("spritenom/package.json"));
const compiled = mock.method(WebAssembly, "compile").mock;

/** Node compiles modules of its own too. */
function loaded(): string[] {
  const sizes = compiled.calls.map((call) => call.arguments[0].byteLength);
  const modules = filesBelow(installed).filter((path) => path.endsWith(".wasm"));
  return sizes.flatMap((size) =>
    modules.filter((path) => statSync(path).size === size).map((path) => basename(path, ".wasm")),
  );
}

await test("the readers are at most 450 kB gzipped, with all of their JavaScript", (context) => {
  const isOnDemand = (path: string) => /^(writer\.\w+|tables\.wasm)$/.test(basename(path));
  const files = filesBelow(installed).filter(
    (path) => /\.(js|wasm)$/.test(path) && !isOnDemand(path),
  );
  const size = (ending: string) => {
    const contents = files
      .filter((path) => path.endsWith(ending))
      .map((path) => readFileSync(path));
    return gzipSync(Buffer.concat(contents), { level: 9 }).length;
  };
  const [wasm, js] = [size(".wasm"), size(".js")];
  context.diagnostic(`${wasm} bytes of WebAssembly and ${js} of JavaScript`);
  assert(wasm > 100_000 && wasm + js <= 450_000);
});

await test("the readers load once, and alone", async () => {
  const names = ["sff/robot.sff", "character/bolt.zip", "h5animate/sparkle.h5animate"];
  for (const asset of await Promise.all(names.map((name) => open(bytesOf(name))))) asset.check();
  assert.deepEqual(loaded(), ["reader"]);
});

await test("text in a code page loads its tables", async () => {
  const shiftJis = Buffer.from("82a882cd82e682a482b282b482a282dc82b7", "hex");
  const def = [
    '[Info]\nname = "',
    shiftJis,
    '"\n[Files]\nanim = a.air\nsprite = ',
    shiftJis,
    ".sff\n",
  ];
  const files = [
    { name: "a.def", content: Buffer.concat(def.map((part) => Buffer.from(part))) },
    { name: "a.air", content: bytesOf("character/bolt.air") },
    { name: "おはようございます.sff", content: bytesOf("character/bolt.sff") },
  ];
  assert.equal((await open(zip(files))).character?.name, "おはようございます");
  assert.deepEqual(loaded(), ["reader", "tables"]);
});

await test("converting loads the writers", async () => {
  await convert(bytesOf("asf/coin.asf"), { to: "msf" });
  assert.deepEqual(loaded(), ["reader", "tables", "writer"]);
});
