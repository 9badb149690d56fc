import animation from "../../../../corpus/h5animate/sparkle.h5animate?url";
import character from "../../../../corpus/character/bolt.zip?url";
import flame from "../../../../corpus/mif/flame.mif?url";
import fountain from "../../../../corpus/mpbin/fountain.mpbin?url";
import shadow from "../../../../corpus/mpc/tree.shd?url";
import tree from "../../../../corpus/mpc/tree.mpc?url";
import coin from "../../../../corpus/msf/coin.msf?url";
import bundle from "../../../../corpus/pkg/bundle.pkg?url";
import sprites from "../../../../corpus/sff/robot.sff?url";
import type { Dropped } from "../model";

export const SAMPLES = [
  { path: "bolt.zip", about: "A whole MUGEN character", url: character },
  { path: "robot.sff", about: "MUGEN sprites", url: sprites },
  { path: "coin.msf", about: "A Miu2D sprite", url: coin },
  { path: "tree.mpc", about: "With its shadow", url: tree },
  { path: "flame.mif", about: "A QQ Games picture", url: flame },
  { path: "bundle.pkg", about: "A QQ Games package", url: bundle },
  { path: "sparkle.h5animate", about: "A mota-js animation", url: animation },
  { path: "fountain.mpbin", about: "Particle tracks", url: fountain },
];

/** The addresses are `data:` ones, so nothing is downloaded. */
export async function sampleFile({ path, url }: { path: string; url: string }): Promise<Dropped> {
  return { path, blob: await (await fetch(url)).blob() };
}

export function sampleFiles(): Promise<Dropped[]> {
  return Promise.all([...SAMPLES, { path: "tree.shd", url: shadow }].map(sampleFile));
}
