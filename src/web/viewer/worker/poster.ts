import { FIRST_CAMERA, paintParticles } from "../swarm";
import type { Document } from "./document";

const SIDE = 96;

/** A picture that stands for one of the samples. It closes the document. */
export async function poster(document: Document): Promise<ImageBitmap | undefined> {
  const { swarm, clips, firstClip, firstColor, entries } = document.overview;
  try {
    if (swarm) {
      const canvas = new OffscreenCanvas(SIDE, SIDE);
      const context = canvas.getContext("2d");
      const particles = document.particles((swarm.firstTick + swarm.lastTick) / 2);
      if (context) paintParticles(context, particles, swarm, { ...FIRST_CAMERA, zoom: 1.5 }, 1);
      return canvas.transferToImageBitmap();
    }
    if (clips.length === 0 && entries) return await poster(await document.entry(0));
    const { frames } = await document.clip(firstClip, firstColor);
    const [largest] = frames.toSorted((a, b) => b.width * b.height - a.width * a.height);
    return (largest ?? (await document.pictures([0], firstColor, SIDE))[0])?.bitmap;
  } finally {
    document.close();
  }
}
