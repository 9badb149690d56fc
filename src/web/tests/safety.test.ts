import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { open, stream, unzip } from "spritenom";
import { bytesOf, collect, corpus, digestOf, failureOf, filesBelow } from "./corpus.js";
import { manySprites, zipOfZeros } from "./files.js";
import { readFileSync } from "node:fs";

const robot = bytesOf("sff/robot.sff");

/** The memories of the instances that the package starts, newest last. */
const memories: WeakRef<WebAssembly.Memory>[] = [];
const instantiate = WebAssembly.instantiate.bind(WebAssembly);
Object.assign(WebAssembly, {
  async instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports) {
    const instance = await instantiate(module, imports);
    memories.push(new WeakRef(instance.exports.memory as WebAssembly.Memory));
    return instance;
  },
});

function memoryHeld(): number {
  return memories.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0);
}

async function collectGarbage() {
  assert(gc, "this needs --expose-gc");
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    gc();
  }
  await setImmediate();
}

const MIB = 2 ** 20;
const padded = (mebibytes: number) => Buffer.concat([robot, Buffer.alloc(mebibytes * MIB)]);

await test("dispose frees at once, and the collector does it otherwise", async () => {
  const large = padded(16);
  for (let round = 0; round < 6; round++) (await open(large)).dispose();
  assert(memoryHeld() < 24 * MIB);
  for (let round = 0; round < 6; round++) {
    await open(large);
    await collectGarbage();
  }
  assert(memoryHeld() < 40 * MIB);
});

await test("the memory of a very large file goes back to the system", async () => {
  const asset = await open(padded(150));
  assert(memoryHeld() > 150 * MIB);
  asset.dispose();
  await collectGarbage();
  assert(memoryHeld() < 40 * MIB);
  assert.equal((await failureOf(() => asset.image(0))).code, "bad_argument");
});

await test("returned arrays outlive later calls, growth and dispose", async () => {
  const asset = await open(robot);
  const arrays = [asset.image(0).rgba, asset.indexed(0)?.indices ?? []];
  const before = arrays.map((array) => [...array]);
  asset.check();
  (await open(padded(64))).dispose();
  asset.dispose();
  asset.dispose();
  assert.deepEqual(
    arrays.map((array) => [...array]),
    before,
  );
  assert(before.every((array) => array.some(Boolean)));
});

await test("a trap closes its own file and no other", async () => {
  const [bystander, bomb] = [await open(robot), zipOfZeros(2100)];
  const limits = { input: Infinity, inflated: Infinity };
  const guarded = await unzip(bomb, { limits });
  assert.equal((await failureOf(() => guarded.readEntry(0))).code, "limit_memory");

  const archive = await unzip(bomb, { limits: { ...limits, memory: Infinity } });
  assert.equal((await failureOf(() => archive.readEntry(0))).code, "crashed");
  assert.equal((await failureOf(() => archive.readEntry(0))).code, "crashed");
  archive.dispose();
  assert.equal(bystander.digest(), digestOf("sff/robot.sff"));
  assert.equal((await open(robot)).digest(), digestOf("sff/robot.sff"));
});

await test("damaged copies of the corpus fail with errors of their own", async () => {
  let seed = 1;
  const below = (bound: number) => (seed = (seed * 48271) % 0x7fffffff) % bound;
  const names = filesBelow(corpus).filter((path) => /\.(digest|zip)$/.test(path));
  let refused = 0;
  for (const name of names.map((path) => path.replace(/\.digest$/, ""))) {
    for (let round = 0; round < 150; round++) {
      const bytes = readFileSync(name);
      // Large numbers in the tables are what would overflow a 32-bit length.
      const at = below(Math.min(bytes.length - 4, round % 2 ? 128 : Infinity));
      bytes.writeUInt32LE([0xffffffff, 0x7fffffff, 0x40000001, below(2 ** 16)][below(4)] ?? 0, at);
      const error = await failureOf(async () => {
        using asset = await open(bytes, { name, limits: "upload" });
        asset.check();
        asset.image(asset.imageCount);
      });
      assert.notEqual(error.code, "crashed", `${name} at ${at}`);
      if (error.code !== "no_such_item") refused += 1;
    }
  }
  assert(refused > 1000);
});

await test("an error has its code, offset and frame, and leaves the other frames", async () => {
  const asset = await open(bytesOf("refused/copy_before_start.sff"));
  const error = await failureOf(() => asset.image(0));
  assert(error instanceof Error);
  assert.deepEqual(
    [error.code, error.kind, error.format, error.frame],
    ["bad_packet", "malformed", "sff", 0],
  );
  assert(error.message.endsWith(`byte ${String(error.offset)}]`));
  for (const index of [-1, 0.5, NaN, 2 ** 32, asset.imageCount]) {
    assert.equal((await failureOf(() => asset.image(index))).code, "no_such_item");
  }
});

await test("options are heeded, and a wrong one is an error", async () => {
  const cases: [object, string][] = [
    [{ limits: { frames: 3 } }, "limit_frames"],
    [{ limits: { preset: "upload", framePixels: 10 } }, "limit_frame_pixels"],
    [{ limits: { input: 100 } }, "limit_input"],
    [{ allow: ["msf", "mif"] }, "format_not_allowed"],
    [{ allow: [] }, "format_not_allowed"],
    [{ format: "msf" }, "bad_signature"],
    [{ timeout: 0 }, "deadline_passed"],
    [{ timeout: NaN }, "bad_argument"],
    [{ limit: "upload" }, "bad_argument"],
    [{ limits: "uplaod" }, "bad_argument"],
    [{ limits: null }, "bad_argument"],
    [{ limits: { frames: -1 } }, "bad_argument"],
  ];
  for (const [options, code] of cases) {
    assert.equal((await failureOf(() => open(robot, options))).code, code);
  }
  assert.match(
    (await failureOf(() => open(robot, { limits: { frames: 3 } }))).message,
    /limits\.frames/,
  );
  assert.equal((await failureOf(() => open("robot.sff" as never))).code, "bad_argument");
  assert.equal((await failureOf(() => open(new Response("", { status: 404 })))).code, "io");
});

await test("a timeout stops a call midway, and the next call has its own", async (context) => {
  let clock = 0;
  const now = context.mock.method(performance, "now", () => clock);
  const asset = await open(manySprites(1000), { timeout: 100 });
  now.mock.mockImplementation(() => clock++);
  assert.equal((await failureOf(() => asset.check())).code, "deadline_passed");
  assert(clock < 200);
  assert.equal(asset.image(0).width, 16);
});

await test("endless and silent sources are given up and cancelled", async () => {
  let cancelled = 0;
  const source = (chunk?: Uint8Array) =>
    new ReadableStream<Uint8Array>({
      start: (controller) => {
        controller.enqueue(robot);
      },
      pull: (controller) => {
        if (chunk) controller.enqueue(chunk);
      },
      cancel: () => {
        cancelled += 1;
      },
    });
  const cases = [
    [new Uint8Array(4096), { limits: { input: MIB } }, "limit_input"],
    [new Uint8Array(0), { timeout: 20 }, "deadline_passed"],
    [undefined, { timeout: 20 }, "deadline_passed"],
  ] as const;
  for (const [chunk, options, code] of cases) {
    assert.equal((await failureOf(() => open(source(chunk), options))).code, code);
    assert.equal((await failureOf(() => collect(stream(source(chunk), options)))).code, code);
  }
  // The source never ends, so this picture has come before the file has.
  for await (const event of stream(source())) if (event.type === "image") break;
  assert.equal(cancelled, 2 * cases.length + 1);
});
