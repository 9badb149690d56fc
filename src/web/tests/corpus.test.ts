// The package gives the command line's digests and refusals, whole and streamed.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open, stream, type Image, type ImageInfo } from "spritenom";
import { collect, failureOf, filesBelow, inChunks, roots } from "./corpus.js";
import { crc32 } from "./files.js";

function visibleCrc({ rgba }: Image): string {
  const visible = new Uint32Array(rgba.buffer).map((pixel) => (pixel >>> 24 ? pixel : 0));
  return crc32(new Uint8Array(visible.buffer)).toString(16).padStart(8, "0");
}

function line(info: ImageInfo, crc: string | undefined): string {
  const { index, group, number, width, height, left, top, delay } = info;
  const name = group === undefined ? "-" : [group, number].join();
  return ["image", index, name, width, height, left, top, delay ?? "-", crc].join("\t");
}

for (const root of roots) {
  const digests = filesBelow(root).filter((path) => path.endsWith(".digest"));
  const files = digests.map((path) => ({
    name: path.slice(0, -".digest".length),
    digest: readFileSync(path, "utf8"),
  }));

  await test(`the digests of ${root}`, async () => {
    assert(files.length > 25);
    for (const { name, digest } of files) {
      const asset = await open(readFileSync(name), { name });
      assert.equal(asset.digest(), digest, name);
      asset.dispose();
    }
  });

  await test(`the pictures that come out of ${root}`, async () => {
    // A CRC in JavaScript is too slow for the large ones.
    for (const { name, digest } of files.filter(({ name }) => statSync(name).size < 60_000)) {
      const expected = digest.split("\n").filter((it) => it.startsWith("image"));
      const bytes = readFileSync(name);
      const asset = await open(bytes, { name });
      const crcs = asset.images.map((info) => visibleCrc(asset.image(info.index)));
      assert.deepEqual(
        asset.images.map((info) => line(info, crcs[info.index])),
        expected,
        name,
      );

      const events = await collect(stream(inChunks(bytes, 97), { name }));
      const streamed = events.flatMap((event) => {
        if (event.type === "image") return [line(event.image, visibleCrc(event.image))];
        return event.type === "link" ? [line(event.info, crcs[event.info.link ?? -1])] : [];
      });
      assert.deepEqual(streamed, expected, name);
      const last = events.at(-1);
      assert(last?.type === "finished", name);
      assert.deepEqual({ ...last.summary, findings: [], findingsOmitted: 0 }, asset.check(), name);
    }
  });

  await test(`the refusals of ${root}`, async () => {
    const rows = readFileSync(join(root, "refused/expected.tsv"), "utf8").trim().split("\n");
    assert(rows.length > 20);
    for (const [name = "", statuses = ""] of rows.map((row) => row.split("\t"))) {
      const bytes = readFileSync(join(root, "refused", name));
      const whole = await failureOf(async () => (await open(bytes, { name })).check());
      assert(statuses.includes(whole.kind === "limit" ? "3" : "1"), `${name}: ${whole.message}`);
      assert(whole.code !== "crashed" && !["io", "usage"].includes(whole.kind), name);

      const streamed = await failureOf(async () => {
        for await (const event of stream(inChunks(bytes, 4096), { name })) {
          assert.notEqual(event.type, "finished", name);
        }
      });
      assert.equal(streamed.code, whole.code, name);
    }
  });
}
