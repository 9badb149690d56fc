// The built viewer, opened from the disk as a user would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { decode } from "fast-png";
import type { Locator, Page } from "playwright-core";
import { open } from "spritenom";
import { preview } from "vite";
import { launch } from "./browser.js";
import { bytesOf, corpus, setting } from "./corpus.js";
import { manySprites, zip } from "./files.js";

const viewer = pathToFileURL(join(setting("SPRITENOM_VIEWER"), "index.html")).href;
const browser = await launch();

/** Also fails on any error in the page, and on any request beyond the viewer's own files. */
function inViewer(name: string, drive: (page: Page) => Promise<void>, width = 1200) {
  return test(name, async () => {
    // With less motion asked for, the player starts paused.
    const page = await browser.newPage({
      viewport: { width, height: 760 },
      reducedMotion: "reduce",
    });
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      const isOwn =
        /^(data|blob):|\/viewer\.(js|css)$/.test(request.url()) || request.isNavigationRequest();
      if (!isOwn) faults.push(request.url());
    });
    try {
      await page.goto(viewer);
      await drive(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}

function drop(page: Page, files: Record<string, Uint8Array>) {
  const encoded = Object.entries(files).map(([name, bytes]) => ({
    name,
    text: Buffer.from(bytes).toString("base64"),
  }));
  return page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const { name, text } of files) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(text), (it) => it.charCodeAt(0))], name),
      );
    }
    document.body.dispatchEvent(
      new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }),
    );
  }, encoded);
}

const seen = (page: Page, text: string | RegExp) =>
  page.getByText(text).filter({ visible: true }).first().waitFor();
const sample = (page: Page, name: string) => page.getByRole("button", { name }).click();
const stage = (page: Page) => page.locator(".surface canvas:visible");

/** Waits for a picture that is neither blank nor `before`. */
async function drawn(canvas: Locator, before = ""): Promise<string> {
  const answer = await canvas.page().waitForFunction(
    ([element, before]) => {
      const canvas = element as HTMLCanvasElement;
      const pixels =
        canvas.width > 0 &&
        canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
      // The axis alone has fewer solid pixels.
      const isDrawn =
        pixels && pixels.data.filter((alpha, at) => at % 4 === 3 && alpha === 255).length > 40;
      return isDrawn && canvas.toDataURL() !== before && canvas.toDataURL();
    },
    [await canvas.elementHandle(), before] as const,
  );
  return String(await answer.jsonValue());
}

await inViewer("every sample is offered, valid and drawn", async (page) => {
  const names = await page.locator(".samples strong").allTextContents();
  assert.equal(names.length, 8);
  await sample(page, "bolt.zip");
  for (const name of names) {
    await page.getByRole("option", { name }).click();
    await page
      .getByRole("heading", { name: name === "bolt.zip" ? "Bolt the Boxer" : name })
      .waitFor();
    await page.getByRole("button", { name: "Valid" }).waitFor();
    if (name.endsWith(".pkg")) await page.getByRole("option", { name: /\.mif/i }).last().click();
    if (name.endsWith(".h5animate")) await page.getByRole("slider", { name: "Frame" }).fill("3");
    await drawn(stage(page));
  }
});

/** Only the browser itself can make a drop that holds a folder. */
async function dropFolder(page: Page, folder: string) {
  await page.getByRole("heading", { name: "See inside sprite files" }).waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(corpus, folder)], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
}

await inViewer("it also works from a server, where folders are read another way", async (page) => {
  const server = await preview({
    build: { outDir: setting("SPRITENOM_VIEWER") },
    preview: { host: "127.0.0.1", port: 0 },
  });
  try {
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    await dropFolder(page, "character");
    await seen(page, "Bolt the Boxer");
    await drawn(stage(page));
  } finally {
    await server.close();
  }
});

await inViewer("a character's folder plays by keyboard, with boxes and colours", async (page) => {
  await dropFolder(page, "character");
  await seen(page, "Bolt the Boxer");
  let picture = await drawn(stage(page));
  await page.keyboard.press("/");
  await page.keyboard.type("200");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await seen(page, "Element 1 · sprite 200,0");
  await page.keyboard.press("ArrowRight");
  await seen(page, "Element 2 · sprite 200,1");
  picture = await drawn(stage(page), picture);
  await page.getByRole("checkbox", { name: "Boxes" }).uncheck();
  picture = await drawn(stage(page), picture);
  await page.getByRole("combobox", { name: "Palette" }).selectOption("Colour 3");
  await drawn(stage(page), picture);
  await page.getByRole("slider", { name: "Frame" }).fill("0");
  await seen(page, "Element 1");
  await page.keyboard.press("Space");
  await seen(page, "Element 2");
  await page.getByRole("button", { name: "Pause" }).waitFor();
});

await inViewer("a chosen folder pairs an MPC with its shadow", async (page) => {
  await page.locator("input[webkitdirectory]").setInputFiles(join(corpus, "mpc"));
  await page.getByRole("option", { name: "tree.mpc" }).click();
  await seen(page, "with tree.shd");
});

await inViewer("10,000 sprites are a few tiles, which are searched and zoomed", async (page) => {
  await drop(page, { "many.sff": manySprites(10_000) });
  const tiles = page.getByRole("option");
  await page.getByRole("listbox", { name: "Sprites" }).press("End");
  await drawn(page.getByRole("option", { name: "99,99", selected: true }).locator("canvas"));
  const count = await tiles.count();
  assert(count < 150);
  await page.getByRole("slider", { name: "Size of the tiles" }).fill("280");
  await tiles.nth(count >> 1).waitFor({ state: "detached" });
  await page.getByRole("searchbox").fill("42,7");
  await seen(page, "11 of 10,000 sprites");
  await seen(page, "Sprite 42,7");
});

await inViewer("a saved PNG has the sprite's exact pixels", async (page) => {
  const bytes = bytesOf("mif/flame.mif");
  await drop(page, { "flame.mif": bytes });
  await page.getByRole("tab", { name: "Animation" }).press("ArrowRight");
  await page.getByRole("option", { name: "2" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save PNG" }).click();
  assert.equal((await download).suggestedFilename(), "flame_2.png");
  const { data } = decode(readFileSync(await (await download).path()));
  assert.deepEqual([...data], [...(await open(bytes)).image(2).rgba]);
});

await inViewer("particles are turned by dragging and by keys", async (page) => {
  await sample(page, "fountain.mpbin");
  await page.getByRole("slider", { name: "Frame" }).fill("20");
  await seen(page, /Tick 20 .* \d\d particles/);
  let picture = await drawn(stage(page));
  await stage(page).dragTo(stage(page), { targetPosition: { x: 100, y: 100 } });
  picture = await drawn(stage(page), picture);
  await stage(page).press("ArrowLeft");
  await drawn(stage(page), picture);
});

await inViewer("entries open in turn, and their names stay text", async (page) => {
  const name = "<img src=x onerror=alert(1)>.pkg";
  await drop(page, { "art.zip": zip([{ name, content: bytesOf("pkg/bundle.pkg") }]) });
  await page.getByRole("listbox", { name: "Entries" }).press("Enter");
  await page.getByRole("heading", { name }).waitFor();
  await page.getByRole("option", { name: /\.mif/i }).first().click();
  await drawn(stage(page));
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Back to art.zip" }).click();
  await page.getByRole("option", { name }).waitFor();
  assert.equal(await page.locator("img").count(), 0);
});

await inViewer("bad files are explained, and the next one opens", async (page) => {
  await drop(page, { "huge.sff": bytesOf("refused/huge_sprite.sff") });
  await seen(page, "This file is too large to open safely");
  await drop(page, { "notes.txt": new TextEncoder().encode("no sprite is in here at all") });
  await seen(page, "This is not a kind of file that the viewer reads");
  await drop(page, { "bolt.def": bytesOf("character/bolt.def") });
  await seen(page, "A file of this character is missing");
  await drop(page, { "short.sff": bytesOf("refused/short_lz5.sff") });
  await page.getByRole("button", { name: "Damaged" }).click();
  await seen(page, "The data ends before the picture is full");
  await drop(page, { "odd.mpbin": Buffer.concat([bytesOf("mpbin/drops.mpbin"), Buffer.alloc(3)]) });
  await page.getByRole("button", { name: "1 warning" }).click();
  await seen(page, "Bytes follow the last keyframe.");
  await drop(page, {
    "robot.sff": bytesOf("sff/robot.sff"),
    "red.act": bytesOf("sff/robot_red.act"),
  });
  await page.getByRole("option", { name: "0,0", exact: true }).click();
  const picture = await drawn(stage(page));
  await page.getByRole("combobox", { name: "Palette" }).selectOption("red.act");
  await drawn(stage(page), picture);
  await page.getByRole("tab", { name: "Report" }).click();
  await seen(page, "MUGEN 1.0 refuses this version of SFF.");
});

await inViewer(
  "every control fits a phone's width",
  async (page) => {
    await sample(page, "bolt.zip");
    for (const name of ["Animation", "Sprites", "Entries", "Report"]) {
      await page.getByRole("tab", { name }).click();
      await page.getByRole("tabpanel", { name }).waitFor();
      const outside = await page
        .locator(":is(button, input, select):visible")
        .evaluateAll((controls) =>
          controls
            .filter((it) => it.getBoundingClientRect().right > innerWidth)
            .map((it) => it.outerHTML),
        );
      assert.deepEqual(outside, []);
    }
    await page.getByRole("button", { name: /^File 1 of/ }).click();
    await page.getByRole("option", { name: "coin.msf" }).click();
    await drawn(stage(page));
  },
  360,
);

await browser.close();
