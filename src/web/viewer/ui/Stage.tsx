import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Box } from "spritenom";
import type { Frame, Picture } from "../model";
import { explanation } from "../words";
import { clamp } from "./hooks";
import { useLook } from "./Look";
import { Surface } from "./Surface";

const MARGIN = 28;
const LARGEST_FIT = 8;
/** Of each kind. A file may give a million, and the page draws them on its own thread. */
const MOST_BOXES = 200;
const AT_REST = { zoom: undefined as number | undefined, x: 0, y: 0 };

type Drawn = Picture & Partial<Pick<Frame, "attackBoxes" | "bodyBoxes">>;

function boxesOf({ bodyBoxes = [], attackBoxes = [] }: Drawn): [Box[], Box[]] {
  return [bodyBoxes.slice(0, MOST_BOXES), attackBoxes.slice(0, MOST_BOXES)];
}

/** What holds all of the pictures, or if they are empty their boxes, and the axis if it is near. */
export function boundsOf(pictures: readonly Drawn[]): Box {
  const edges = pictures
    .filter((it) => it.width > 0)
    .map(({ left, top, width, height }): Box => [left, top, left + width, top + height]);
  const [left, top, right, bottom] = (
    edges.length > 0 ? edges : pictures.flatMap(boxesOf).flat()
  ).reduce(
    (a, b): Box => [
      Math.min(a[0], b[0]),
      Math.min(a[1], b[1]),
      Math.max(a[2], b[2]),
      Math.max(a[3], b[3]),
    ],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
  if (left > right || top > bottom) return [-16, -16, 16, 16];
  const isAxisNear =
    Math.max(left, -right, top, -bottom) < Math.max(right - left, bottom - top) / 2;
  return isAxisNear
    ? [Math.min(left, 0), Math.min(top, 0), Math.max(right, 0), Math.max(bottom, 0)]
    : [left, top, right, bottom];
}

/** A picture at its place from the axis. The view is fitted to `bounds` until it is zoomed. */
export function Stage(props: {
  label: string;
  picture: Drawn | undefined;
  bounds: Box;
  children?: ComponentChildren;
}) {
  const {
    picture,
    bounds: [left, top, right, bottom],
  } = props;
  const [look] = useLook();
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [view, setView] = useState(AT_REST);
  const room = (side: number) => Math.max(side - 2 * MARGIN, side / 2, 1);
  const fit = Math.min(
    room(size.width) / (right - left),
    room(size.height) / (bottom - top),
    LARGEST_FIT,
  );
  // A whole number keeps all pixels the same size.
  const zoom = view.zoom ?? (fit < 1 ? fit : Math.floor(fit));

  const paint = (context: CanvasRenderingContext2D, pixel: number) => {
    const [{ width, height }, scale] = [context.canvas, zoom * pixel];
    const x = Math.round(width / 2 + (view.x - (left + right) / 2) * scale);
    const y = Math.round(height / 2 + (view.y - (top + bottom) / 2) * scale);
    const line = Math.max(1, Math.round(pixel));
    if (picture?.bitmap) {
      context.imageSmoothingEnabled = scale < 1;
      context.drawImage(
        picture.bitmap,
        x + picture.left * scale,
        y + picture.top * scale,
        picture.width * scale,
        picture.height * scale,
      );
    }
    if (look.showsAxis) {
      context.fillStyle = "#8890a066";
      context.fillRect(0, y, width, line);
      context.fillRect(x, 0, line, height);
      context.fillStyle = "#f0a030";
      context.fillRect(x - 7 * line, y, 15 * line, line);
      context.fillRect(x, y - 7 * line, line, 15 * line);
    }
    if (!look.showsBoxes || !picture) return;
    boxesOf(picture).forEach((boxes, kind) => {
      const color = kind === 0 ? "#4d9bff" : "#ff4d57";
      Object.assign(context, { strokeStyle: color, fillStyle: `${color}26`, lineWidth: 2 * line });
      for (const [left, top, right, bottom] of boxes) {
        const place = [
          x + left * scale,
          y + top * scale,
          (right - left) * scale,
          (bottom - top) * scale,
        ] as const;
        context.fillRect(...place);
        context.strokeRect(...place);
      }
    });
  };

  return (
    <Surface
      label={props.label}
      paint={paint}
      zoom={zoom}
      onSize={setSize}
      onDrag={(right, down) =>
        setView((it) => ({ ...it, x: it.x + right / zoom, y: it.y + down / zoom }))
      }
      onZoom={(factor) =>
        setView((it) => ({ ...it, zoom: clamp((it.zoom ?? zoom) * factor, 1 / 64, 64) }))
      }
      onReset={() => setView(AT_REST)}
    >
      {picture?.problem && <p class="note bad">{explanation(picture.problem)}</p>}
      {props.children}
    </Surface>
  );
}
