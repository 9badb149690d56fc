import type { Image } from "spritenom";
import type { Picture } from "../model";
import { problemOf } from "./items";

export const NO_PICTURE: Picture = { bitmap: undefined, left: 0, top: 0, width: 0, height: 0 };

/** Browsers draw nothing for a picture that is wider or higher. */
export const LARGEST_SIDE = 8192;

/** The bitmap is shrunk, if it must be, to `side` pixels. The sizes stay those of the picture. */
export async function pictureOf(decode: () => Image, side = LARGEST_SIDE): Promise<Picture> {
  try {
    const image = decode();
    const { left, top, width, height } = image;
    if (width === 0) return NO_PICTURE;
    const scale = Math.min(1, Math.min(side, LARGEST_SIDE) / Math.max(width, height));
    const bitmap = await createImageBitmap(image.toImageData(), {
      resizeWidth: Math.ceil(width * scale),
      resizeHeight: Math.ceil(height * scale),
      resizeQuality: "medium",
    });
    return { bitmap, left, top, width, height };
  } catch (error) {
    return { ...NO_PICTURE, problem: problemOf(error) };
  }
}

export function bitmapsOf(pictures: Picture[]): ImageBitmap[] {
  return pictures.flatMap((picture) => picture.bitmap ?? []);
}
