// A user's program: it converts and draws in the page, and reads in a worker.

import { convert, open } from "spritenom";

const { bytes } = await convert(await fetch("/asf/coin.asf"), { to: "msf" });
const asset = await open(bytes, { name: "hero.msf", limits: "upload" });
const context = document.createElement("canvas").getContext("2d");
context?.putImageData(asset.image(0).toImageData(), 0, 0);
const isDrawn = context?.getImageData(0, 0, 64, 64).data.some(Boolean);

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
worker.onmessage = ({ data }: MessageEvent<string>) => {
  document.querySelector("output")?.append(JSON.stringify([isDrawn, asset.digest(), data]));
};
