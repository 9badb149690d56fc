// How the viewer says things.

import type { ImageInfo } from "spritenom";
import type { Overview, Problem } from "./model";

const FORMATS = {
  sff: "MUGEN sprites (SFF)",
  air: "MUGEN actions (AIR)",
  def: "MUGEN definition (DEF)",
  msf: "Miu2D sprite (MSF)",
  asf: "Miu2D sprite (ASF)",
  mpc: "Miu2D sprite (MPC)",
  shd: "Miu2D shadow (SHD)",
  mif: "QQ Games picture (MIF)",
  pkg: "QQ Games package (PKG)",
  mpbin: "Particle tracks (mpbin)",
  h5animate: "mota-js animation (h5animate)",
  animate: "mota-js animation (.animate)",
  zip: "ZIP archive",
};

const HEADLINES: Partial<Record<string, string>> = {
  unknown_format: "This is not a kind of file that the viewer reads",
  no_character: "This does not hold a character",
  missing_file: "A file of this character is missing",
  crashed: "This file could not be read",
  malformed: "This file is damaged",
  truncated: "This file is cut short",
  unsupported: "This file uses something that the viewer does not read",
  limit: "This file is too large to open safely",
  cancelled: "This file takes too long to read",
};

export function formatName({ format, character }: Overview): string {
  return character ? "MUGEN character" : format ? FORMATS[format] : "";
}

export function headline({ code, kind }: Problem): string {
  return HEADLINES[code] ?? HEADLINES[kind] ?? "This file could not be read";
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

/** Without the advice to programmers, and the fields that end a message. */
export function explanation({ message }: Problem): string {
  return sentence(message.replace(/ \[[^[]*\]$/, "").replace(/; raise it with \S+$/, ""));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function fileSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  const [amount, unit] = bytes < 999_500 ? [bytes / 1e3, "kB"] : [bytes / 1e6, "MB"];
  return `${amount.toFixed(amount < 10 ? 1 : 0)} ${unit}`;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

export function spriteName({ index, group, number }: ImageInfo): string {
  return group === undefined ? String(index) : [group, number].join();
}
