import assert from "node:assert/strict";
import { test } from "node:test";
import { convert, open, stream, unzip } from "spritenom";
import { bytesOf, collect, digestOf, failureOf, filesBeside, inChunks } from "./corpus.js";
import { zip } from "./files.js";

await test("every kind of source opens", async () => {
  const bytes = bytesOf("msf/coin.msf");
  const padded = new Uint8Array([0, 0, 0, ...bytes, 0]);
  const sources = [
    bytes.buffer,
    new DataView(padded.buffer, 3, bytes.length),
    new Blob([bytes]),
    new Response(bytes),
    inChunks(bytes, 1),
  ];
  for (const source of sources)
    assert.equal((await open(source)).digest(), digestOf("msf/coin.msf"));

  const air = await open(new File([bytesOf("character/bolt.air")], "bolt.air"));
  assert.equal(air.format, "air");
});

await test("indices with their palette and alpha are the RGBA", async () => {
  for (const name of ["sff/robot_v1.sff", "asf/coin.asf"]) {
    const asset = await open(bytesOf(name));
    const indexed = asset.indexed(0);
    assert(indexed);
    assert.equal(indexed.alpha !== undefined, name.endsWith("asf"));
    const expected = [...indexed.indices].flatMap((index, at) => {
      const color = [...indexed.palette.subarray(4 * index, 4 * index + 4)];
      const alpha = indexed.alpha?.[at];
      return alpha === 0 ? [0, 0, 0, 0] : [...color.slice(0, 3), alpha ?? color[3]];
    });
    assert.deepEqual([...asset.image(0).rgba], expected);
  }
  assert.equal((await open(bytesOf("mif/flame.mif"))).indexed(0), undefined);
});

await test("decodeInto fills the start of an array that has room", async () => {
  const asset = await open(bytesOf("asf/coin.asf"));
  const { rgba } = asset.image(1);
  const target = new Uint8ClampedArray(rgba.length + 1).fill(7);
  assert.deepEqual(asset.decodeInto(1, target), asset.images[1]);
  assert.deepEqual([...target], [...rgba, 7]);
  const error = await failureOf(() => asset.decodeInto(1, target.subarray(2)));
  assert.equal(error.code, "bad_argument");
});

await test("headers, directions and shadows", async () => {
  const coin = await open(bytesOf("msf/coin_indexed.msf"));
  const half = coin.imageCount / 2;
  assert.equal(coin.info.version, "2");
  assert.deepEqual(coin.directions, [
    { start: 0, end: half },
    { start: half, end: 2 * half },
  ]);

  const [tree, shadow] = [bytesOf("mpc/tree.mpc"), bytesOf("mpc/tree.shd")];
  assert.notEqual((await open(tree, { shadow })).digest(), digestOf("mpc/tree.mpc"));
  assert.equal(
    (await failureOf(() => open(shadow, { shadow: bytesOf("asf/coin.asf") }))).kind,
    "malformed",
  );
});

await test("an ACT or a numbered colour gives a second asset", async () => {
  const robot = await open(bytesOf("sff/robot_v1.sff"));
  const red = robot.withPalette(bytesOf("sff/robot_red.act"));
  assert.notDeepEqual(red.image(1).rgba, robot.image(1).rgba);
  assert.deepEqual(red.indexed(1)?.indices, robot.indexed(1)?.indices);
  assert.equal(robot.digest(), digestOf("sff/robot_v1.sff"));

  const bolt = await open(bytesOf("character/bolt.zip"));
  assert.deepEqual(bolt.palettes, [1, 2, 3]);
  assert.equal(new Set(bolt.palettes.map((number) => bolt.withPalette(number).digest())).size, 3);
  assert.equal((await failureOf(() => bolt.withPalette(9))).code, "no_such_item");
});

await test("a character is the same from its ZIP and from its files", async () => {
  const zipped = await open(bytesOf("character/bolt.zip"));
  const unread = new ReadableStream<Uint8Array>();
  const files = { ...filesBeside("character/bolt.def"), "bolt.snd": unread };
  const loose = await open(bytesOf("character/bolt.def"), { name: "bolt.def", files });
  assert.equal(loose.character?.displayName, "Bolt the Boxer");
  assert.equal(loose.character.palette, zipped.character?.palette);
  assert.equal(loose.digest(), zipped.digest());
  assert.deepEqual(loose.actions, zipped.actions);

  const error = await failureOf(() =>
    open(bytesOf("character/bolt.def"), { name: "bolt.def", files: {} }),
  );
  assert.deepEqual([error.code, error.file], ["missing_file", "bolt.def"]);
});

await test("actions are those of the AIR's digest, and are drawn element by element", async () => {
  const bolt = await open(bytesOf("character/bolt.zip"));
  const lines = bolt.actions.map(({ number }) => {
    const { loopStart, elements } = bolt.action(number);
    const fields = elements.map((it) => {
      const flip = (it.flipX ? "H" : "") + (it.flipY ? "V" : "");
      return [
        it.group,
        it.number,
        it.x,
        it.y,
        it.ticks,
        flip,
        it.blend,
        it.scaleX,
        it.scaleY,
        it.angle,
      ];
    });
    const boxes = elements.map((it) => [it.attackBoxes, it.bodyBoxes]);
    return `action\t${number}\t${loopStart}\t${JSON.stringify(fields)}\t${JSON.stringify(boxes)}\n`;
  });
  assert.equal(lines.join(""), digestOf("character/bolt.air"));

  for (const { number } of bolt.actions.filter((action) => action.ticks !== undefined)) {
    const frames = [...bolt.drawAction(number)];
    for (const [at, { ticks }] of bolt.action(number).elements.entries()) {
      const shown = frames.filter((frame) => frame.element === at);
      const milliseconds = shown.reduce((sum, frame) => sum + (frame.delay ?? 0), 0);
      assert.equal(Math.round(milliseconds * 0.06), ticks);
    }
  }
});

await test("a timeline has the digest's steps, and each is drawn", async () => {
  const name = "h5animate/sparkle.h5animate";
  const asset = await open(bytesOf(name));
  const steps = asset.timeline?.steps ?? [];
  const lines = steps.map(({ layers, sounds }, index) => {
    const placed = layers.map((it) => [
      it.image,
      it.x,
      it.y,
      it.scale,
      it.opacity,
      +it.mirror,
      it.rotate,
    ]);
    const heard = sounds.map((it) => [it.name, it.pitch ?? null]);
    return `step\t${index}\t${JSON.stringify(placed)}\t${JSON.stringify(heard)}`;
  });
  assert.deepEqual(
    lines,
    digestOf(name)
      .split("\n")
      .filter((it) => it.startsWith("step")),
  );
  assert.deepEqual(
    [...asset.drawTimeline()].map((frame) => [frame.delay, frame.rgba.some(Boolean)]),
    steps.map((step) => [50, step.layers.length > 0]),
  );
});

await test("tracks are sampled at a time, and streamed", async () => {
  const bytes = bytesOf("mpbin/fountain.mpbin");
  const asset = await open(bytes);
  const [, from, to] = asset.keyframes(0);
  assert(from && to && asset.info.fps);
  assert.deepEqual(asset.particles({ seconds: from.tick / asset.info.fps })[0], from);
  const between = { tick: (from.tick + to.tick) / 2 };
  assert.deepEqual(asset.particles(between)[0]?.position, from.position);
  const height = asset.particles(between, "linear")[0]?.position[1] ?? NaN;
  assert(Math.abs(height - (from.position[1] + to.position[1]) / 2) < 1e-4);

  const parts = (await collect(stream(bytes))).filter((event) => event.type === "track");
  assert.deepEqual(
    parts.map((part) => [part.name, part.keyframes]),
    asset.tracks.map((track, index) => [track.name, asset.keyframes(index)]),
  );
});

await test("a package's entries are read, opened and streamed", async () => {
  const bytes = bytesOf("pkg/bundle.pkg");
  const asset = await open(bytes);
  const index = asset.entries.findIndex((entry) => /\.mif$/i.test(entry.name));
  assert.equal(asset.openEntry(index).digest(), (await open(asset.readEntry(index))).digest());
  const entries = (await collect(stream(bytes))).filter((event) => event.type === "entry");
  assert.deepEqual(
    entries.map((entry) => ({ name: entry.name, size: entry.bytes.length })),
    asset.entries,
  );
});

await test("check asks an engine", async () => {
  const robot = await open(bytesOf("sff/robot.sff"));
  assert.deepEqual(robot.check({ engine: "mugen-1.1" }).findings, []);
  assert.equal(robot.check({ engine: "mugen-1.0" }).findings[0]?.code, "engine_version");
});

await test("any ZIP is listed and read", async () => {
  const content = bytesOf("asf/coin.asf");
  const bytes = zip([{ name: "art/coin.asf", content }]);
  const archive = await unzip(bytes);
  assert.deepEqual(archive.entries, [{ name: "art/coin.asf", size: content.length }]);
  assert.deepEqual(archive.readEntry(0), content);
  assert.equal((await failureOf(() => open(bytes))).code, "no_character");
});

await test("the converters keep what is drawn", async () => {
  const { bytes: coin } = await convert(bytesOf("asf/coin.asf"), { to: "msf" });
  assert.equal((await open(coin)).digest(), digestOf("msf/coin.msf"));

  const [tree, shadow] = [bytesOf("mpc/tree.mpc"), bytesOf("mpc/tree.shd")];
  const shaded = await open((await convert(tree, { to: "msf", shadow })).bytes);
  const covered = (rgba: Uint8ClampedArray) => rgba.filter((alpha, at) => at % 4 === 3 && alpha);
  assert.deepEqual(
    covered(shaded.image(0).rgba),
    covered((await open(tree, { shadow })).image(0).rgba),
  );

  const animate = bytesOf("animate/sparkle_utf16.animate");
  const sparkle = await open((await convert(animate, { to: "h5animate" })).bytes);
  assert.equal(sparkle.format, "h5animate");
  assert.equal(sparkle.digest(), digestOf("animate/sparkle.animate"));

  assert.equal((await failureOf(() => convert(animate, { to: "msf" }))).code, "unrepresentable");
  assert.match((await convert(animate, { to: "msf", lossy: true })).notes.join(), /timeline/);
});
