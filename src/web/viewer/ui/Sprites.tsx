import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ImageInfo } from "spritenom";
import { stem } from "../paths";
import { baseName, counted, spriteName } from "../words";
import { useAnswer } from "./hooks";
import { Listbox } from "./Listbox";
import { useLook } from "./Look";
import { Search } from "./Search";
import type { Shown } from "./service";
import { boundsOf, Stage } from "./Stage";
import { Thumbnails } from "./thumbnails";

const [SMALLEST_TILE, LARGEST_TILE] = [56, 280];
/** Around a tile's picture, and under it for the name. */
const [TILE_PADDING, NAME_HEIGHT] = [20, 20];

const indexOf = (image: ImageInfo) => image.index;

/** `20` finds the groups that start so, `20,` that group alone, and `20,1` its numbers from 1. */
function matching(images: readonly ImageInfo[], query: string): readonly ImageInfo[] {
  const wanted = query
    .trimStart()
    .replace(/[\s,_-]+/, ",")
    .trim();
  if (!wanted) return images;
  return images.filter((image) =>
    wanted.startsWith(",")
      ? spriteName(image).endsWith(wanted)
      : spriteName(image).startsWith(wanted),
  );
}

function Tile({ image, thumbnails }: { image: ImageInfo; thumbnails: Thumbnails }) {
  const [look] = useLook();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isDamaged, setDamaged] = useState(false);
  useLayoutEffect(
    () =>
      thumbnails.want(image.index, ({ bitmap, problem }) => {
        setDamaged(problem !== undefined);
        if (!bitmap || !canvas.current) return;
        Object.assign(canvas.current, { width: bitmap.width, height: bitmap.height });
        canvas.current.getContext("2d")?.drawImage(bitmap, 0, 0);
      }),
    [image.index, thumbnails],
  );
  const fit = (look.tile - TILE_PADDING) / Math.max(image.width, image.height, 1);
  const scale = fit < 1 ? fit : Math.floor(fit);
  const pixels = (length: number) => `${length * scale}px`;
  return (
    <div class="tile">
      <div class="backdrop">
        {isDamaged || image.width === 0 ? (
          <small class={isDamaged ? "bad" : ""}>{isDamaged ? "damaged" : "empty"}</small>
        ) : (
          <div style={{ width: pixels(image.width), height: pixels(image.height) }}>
            <canvas ref={canvas} class={scale < 1 ? "smooth" : ""} />
            {look.showsAxis && (
              <i class="axis" style={{ left: pixels(-image.left), top: pixels(-image.top) }} />
            )}
          </div>
        )}
      </div>
      <span>{spriteName(image)}</span>
    </div>
  );
}

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function Inspector({ shown, image, color }: { shown: Shown; image: ImageInfo; color: number }) {
  const { document, overview } = shown;
  const [picture] =
    useAnswer(
      useCallback(
        () => document.pictures([image.index], color, Infinity),
        [document, image, color],
      ),
    ) ?? [];
  useEffect(() => () => picture?.bitmap?.close(), [picture]);
  const linked = overview.images[image.link ?? -1];
  const facts = [
    `${image.width} × ${image.height}`,
    `axis ${-image.left}, ${-image.top}`,
    image.delay && `${image.delay} ms`,
    linked && `repeats ${spriteName(linked)}`,
  ];
  const name = `${stem(baseName(overview.path))}_${spriteName(image).replace(",", "_")}.png`;
  return (
    <aside class="column inspector" aria-label="The selected sprite">
      <Stage
        label={`Sprite ${spriteName(image)}`}
        picture={picture}
        bounds={boundsOf(picture ? [picture] : [])}
      />
      <div class="strip">
        <div class="title">
          <h2>Sprite {spriteName(image)}</h2>
          <p>{facts.filter(Boolean).join(" · ")}</p>
        </div>
        <button
          disabled={!picture?.bitmap}
          onClick={() => void document.png(image.index, color).then((png) => save(png, name))}
        >
          Save PNG
        </button>
      </div>
    </aside>
  );
}

export function Sprites(props: {
  shown: Shown;
  color: number;
  selected: number;
  onSelect: (index: number) => void;
}) {
  const { shown, color, selected, onSelect } = props;
  const { images } = shown.overview;
  const [look, change] = useLook();
  const [query, setQuery] = useState("");
  const matches = useMemo(() => matching(images, query), [images, query]);
  // In steps, so that the slider does not have them all made again at each notch.
  const side = 2 ** Math.ceil(Math.log2((look.tile - TILE_PADDING) * devicePixelRatio));
  const thumbnails = useMemo(() => new Thumbnails(shown, color, side), [shown, color, side]);
  const search = (text: string) => {
    const found = matching(images, text);
    setQuery(text);
    if (found[0] && !found.some((it) => it.index === selected)) onSelect(found[0].index);
  };
  const image = images[selected];
  return (
    <div class="sprites">
      <div class="column">
        <div class="strip">
          <Search
            label="Search sprites"
            hint={images[0]?.group === undefined ? "Search by number" : "Search, such as 9000,1"}
            value={query}
            onInput={search}
          />
          <small role="status">
            {query ? `${matches.length.toLocaleString("en")} of ` : ""}
            {counted(images.length, "sprite")}
          </small>
          <input
            type="range"
            aria-label="Size of the tiles"
            title="Size of the tiles"
            min={SMALLEST_TILE}
            max={LARGEST_TILE}
            step={8}
            value={look.tile}
            onInput={(event) => change({ tile: event.currentTarget.valueAsNumber })}
          />
        </div>
        <Listbox
          label="Sprites"
          class="tiles"
          items={matches}
          keyOf={indexOf}
          selected={selected}
          onSelect={onSelect}
          cellWidth={look.tile}
          rowHeight={look.tile + NAME_HEIGHT}
        >
          {(it) => <Tile image={it} thumbnails={thumbnails} />}
        </Listbox>
      </div>
      {image && <Inspector shown={shown} image={image} color={color} />}
    </div>
  );
}
