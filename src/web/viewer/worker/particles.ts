import type { Asset } from "spritenom";
import type { Swarm } from "../model";
import { PARTICLE_LENGTH } from "../swarm";

/** The format's own viewer hides a fainter particle, and draws any other solid. */
const LEAST_ALPHA = 5;
const USUAL_FPS = 20;
/** How many particles are looked at, over all moments, to fit the view. */
const FITTING_SAMPLES = 500_000;

export function particlesAt(asset: Asset, tick: number): Float32Array {
  const alive = asset.particles({ tick });
  const rows = new Float32Array(alive.length * PARTICLE_LENGTH);
  let length = 0;
  for (const {
    position: [x, y, z],
    size,
    color: [red, green, blue, alpha],
  } of alive) {
    if (alpha < LEAST_ALPHA || !Number.isFinite(x + y + z + size)) continue;
    rows.set([x, y, z, size, (red << 16) | (green << 8) | blue], length);
    length += PARTICLE_LENGTH;
  }
  return rows.subarray(0, length);
}

export function swarmOf(asset: Asset): Swarm {
  const {
    tracks,
    info: { fps = 0 },
  } = asset;
  const first = tracks.reduce((least, it) => Math.min(least, it.firstTick ?? least), Infinity);
  const firstTick = Number.isFinite(first) ? first : 0;
  const lastTick = tracks.reduce((most, it) => Math.max(most, it.lastTick ?? most), firstTick);

  const looks = Math.max(2, Math.min(200, Math.floor(FITTING_SAMPLES / tracks.length)));
  const spans = [0, 1, 2].map(() => ({ least: Infinity, most: -Infinity }));
  for (let look = 0; look <= looks; look++) {
    const rows = particlesAt(
      asset,
      Math.round(firstTick + ((lastTick - firstTick) * look) / looks),
    );
    for (let at = 0; at < rows.length; at += PARTICLE_LENGTH) {
      const reach = Math.max(rows[at + 3] ?? 0, 0) / 2;
      spans.forEach((span, axis) => {
        span.least = Math.min(span.least, (rows[at + axis] ?? 0) - reach);
        span.most = Math.max(span.most, (rows[at + axis] ?? 0) + reach);
      });
    }
  }
  const box = spans.map((span) => (span.least <= span.most ? span : { least: 0, most: 0 }));
  return {
    tracks: tracks.length,
    firstTick,
    lastTick,
    fps: fps >= 0.01 && fps <= 10_000 ? fps : USUAL_FPS,
    center: box.map(({ least, most }) => (least + most) / 2),
    radius: Math.hypot(...box.map(({ least, most }) => most - least)) / 2 || 1,
    floor: box[1]?.least ?? 0,
  };
}
