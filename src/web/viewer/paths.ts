import { baseName } from "./words";

const SHOWN = /\.(sff|air|def|msf|asf|mpc|shd|mif|pkg|mpbin|h5animate|animate|zip)$/i;

export function isShown(path: string): boolean {
  return SHOWN.test(path) && !baseName(path).startsWith("._");
}

export function extension(path: string): string {
  return /\.([^./\\]*)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** With its last slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.length - baseName(path).length);
}

/** The path without its extension, in lower case. */
export function stem(path: string): string {
  return path.replace(/\.[^./\\]*$/, "").toLowerCase();
}

/** The file to open first: a character's DEF, if one stands beside an AIR. */
export function likeliest(paths: string[]): number {
  const airs = paths.filter((path) => extension(path) === "air");
  const [stems, folders] = [new Set(airs.map(stem)), new Set(airs.map(folderOf))];
  const isDef = (path: string) => extension(path) === "def";
  const isNamedAsFolder = (path: string) => /(?:^|\/)([^/]+)\/\1$/.test(stem(path));
  const wishes = [
    (path: string) => isDef(path) && folders.has(folderOf(path)) && isNamedAsFolder(path),
    (path: string) => isDef(path) && stems.has(stem(path)),
    (path: string) => isDef(path) && folders.has(folderOf(path)),
    (path: string) => !isDef(path),
  ];
  return wishes.map((wish) => paths.findIndex(wish)).find((index) => index >= 0) ?? 0;
}
