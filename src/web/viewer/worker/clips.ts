// Whatever can be played: actions, a timeline, directions, or an SFF's groups.

import type { Asset, Image } from "spritenom";
import type { Clip, ClipInfo, Frame } from "../model";
import { counted, explanation, spriteName } from "../words";
import { ACTION_NAMES } from "./actions";
import { problemOf } from "./items";
import { NO_PICTURE, pictureOf } from "./pictures";

/** A clip is held whole, so that scrubbing is instant. */
const MOST_FRAMES = 4000;
const MOST_PIXELS = 96 << 20;
const USUAL_DELAY = 100;
const TICK = 1000 / 60;

type Cue = Partial<Pick<Frame, "delay" | "attackBoxes" | "bodyBoxes">> & {
  caption: string;
  decode: (() => Image) | undefined;
  isInLoop?: boolean;
};

export function clipsOf(asset: Asset): ClipInfo[] {
  if (asset.actions.length > 0) {
    const lengths = new Map(asset.actions.toReversed().map((it) => [it.number, it.elementCount]));
    return [...lengths]
      .sort(([a], [b]) => a - b)
      .map(([number, length]) => ({
        kind: "action",
        number,
        name: ACTION_NAMES[number] ?? "",
        length,
      }));
  }
  if (asset.timeline)
    return [{ kind: "timeline", number: 0, name: "", length: asset.timeline.steps.length }];
  if (asset.format === "sff") {
    const lengths = new Map<number, number>();
    for (const { group = 0 } of asset.images) lengths.set(group, (lengths.get(group) ?? 0) + 1);
    return [...lengths]
      .sort(([a], [b]) => a - b)
      .map(([number, length]) => ({ kind: "group", number, name: "", length }));
  }
  if (asset.imageCount < 2) return [];
  return asset.directions.map(({ start, end }, number) => ({
    kind: "direction",
    number,
    name: "",
    length: end - start,
  }));
}

function* actionCues(asset: Asset, number: number): Generator<Cue> {
  const { elements, loopStart } = asset.action(number);
  const cue = (at: number, image?: Image): Cue => {
    const {
      group = 0,
      number = 0,
      ticks = 0,
      attackBoxes = [],
      bodyBoxes = [],
    } = elements[at] ?? {};
    const lacks = asset.character && image?.group === undefined;
    const sprite = group < 0 ? "blank" : `sprite ${group},${number}${lacks ? " (missing)" : ""}`;
    return {
      caption: `Element ${at + 1} · ${sprite} · ${ticks === -1 ? "stays" : counted(ticks, "tick")}`,
      decode: image && (() => image),
      delay: image?.delay ?? TICK * (ticks === -1 ? 60 : Math.max(ticks, 1)),
      // One that stays would end the show, so the player starts over.
      isInLoop: at >= loopStart || elements.at(-1)?.ticks === -1,
      attackBoxes,
      bodyBoxes,
    };
  };
  if (asset.character)
    for (const frame of asset.drawAction(number)) yield cue(frame.element, frame);
  else for (const at of elements.keys()) yield cue(at);
}

function* stepCues(asset: Asset): Generator<Cue> {
  for (const image of asset.drawTimeline()) {
    const { layers = [], sounds = [] } = asset.timeline?.steps[image.index] ?? {};
    const heard = sounds.map((sound) => ` · sound ${sound.name}`).join("");
    yield {
      caption: counted(layers.length, "layer") + heard,
      decode: () => image,
      delay: image.delay ?? USUAL_DELAY,
    };
  }
}

function cues(asset: Asset, { kind, number }: ClipInfo): Iterable<Cue> {
  if (kind === "action") return actionCues(asset, number);
  if (kind === "timeline") return stepCues(asset);
  const { start, end } = asset.directions[number] ?? {};
  const infos =
    kind === "group"
      ? asset.images
          .filter((it) => it.group === number)
          .sort((a, b) => (a.number ?? 0) - (b.number ?? 0))
      : asset.images.slice(start, end);
  return infos.map((info) => ({
    caption: `Sprite ${spriteName(info)}${info.delay ? ` · ${info.delay} ms` : ""}`,
    decode: () => asset.image(info.index),
    delay: info.delay ?? USUAL_DELAY,
  }));
}

export async function drawClip(asset: () => Asset, info: ClipInfo | undefined): Promise<Clip> {
  const clip: Clip = { frames: [], loopStart: 0, note: undefined };
  let pixels = 0;
  try {
    for (const { decode, isInLoop = true, ...cue } of info ? cues(asset(), info) : []) {
      if (clip.frames.length === MOST_FRAMES || pixels > MOST_PIXELS) {
        return {
          ...clip,
          note: `This is long, so only ${counted(clip.frames.length, "frame")} are played.`,
        };
      }
      const picture = decode ? await pictureOf(decode) : NO_PICTURE;
      pixels += picture.width * picture.height;
      clip.frames.push({ delay: USUAL_DELAY, attackBoxes: [], bodyBoxes: [], ...cue, ...picture });
      if (!isInLoop) clip.loopStart = clip.frames.length;
    }
  } catch (error) {
    clip.note = explanation(problemOf(error));
  }
  return clip;
}
