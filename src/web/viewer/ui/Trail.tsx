import { useEffect, useRef, useState } from "preact/hooks";
import type { Listed } from "../model";
import { baseName } from "../words";
import { FileView } from "./FileView";
import { close, service, show, type Shown } from "./service";

/** How long the last file stays in view, so that stepping through small ones does not flicker. */
const PATIENCE = 150;

/** A file, and the entries that have been opened from it, one inside the other. */
export function Trail({ file }: { file: Listed }) {
  const [trail, setTrail] = useState<Shown[]>([]);
  const [isWaiting, setWaiting] = useState(false);
  const held = useRef<Shown[]>([]);

  useEffect(() => {
    for (const shown of held.current) if (!trail.includes(shown)) void close(shown);
    held.current = trail;
  }, [trail]);
  useEffect(() => () => held.current.forEach((shown) => void close(shown)), []);

  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => setWaiting(true), PATIENCE);
    void show(service.open(file.path)).then((shown) => {
      if (!isWanted) return close(shown);
      clearTimeout(timer);
      setWaiting(false);
      setTrail([shown]);
    });
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [file]);

  const enter = async (parent: Shown, index: number) => {
    const child = await show(parent.document.entry(index));
    if (held.current.at(-1) === parent) setTrail([...held.current, child]);
    else await close(child);
  };

  if (isWaiting)
    return (
      <main class="file waiting" aria-busy>
        Opening <bdi>{baseName(file.path)}</bdi>…
      </main>
    );
  // Those further out stay as they are, to come back to.
  return trail.map((shown, depth) => (
    <FileView
      key={shown.id}
      shown={shown}
      isCovered={depth < trail.length - 1}
      parent={trail[depth - 1]?.overview.path}
      onLeave={() => setTrail(trail.slice(0, depth))}
      onEnter={(index) => void enter(shown, index)}
    />
  ));
}
