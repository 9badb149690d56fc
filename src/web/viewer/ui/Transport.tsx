import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useShortcuts } from "./hooks";
import { IconButton } from "./Icon";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2];
/** In milliseconds. After the tab was hidden, playing goes on from where it was. */
const LONGEST_STEP = 250;

export interface Timing {
  /** Playing starts over when this changes. */
  id: number;
  count: number;
  loopStart: number;
  /** In milliseconds, and at least a tenth of one. */
  delayOf: (position: number) => number;
}

export function usePlayback(timing: Timing) {
  const [isPlaying, setPlaying] = useState(
    () => !matchMedia("(prefers-reduced-motion: reduce)").matches,
  );
  const [speed, setSpeed] = useState(1);
  const [place, setPlace] = useState({ id: timing.id, position: 0 });
  const position = place.id === timing.id && place.position < timing.count ? place.position : 0;
  const latest = useRef(position);
  latest.current = position;

  useLayoutEffect(() => {
    const { count, loopStart, delayOf } = timing;
    if (!isPlaying || count < 2) return;
    let [at, last, owed] = [latest.current, performance.now(), 0];
    let request = requestAnimationFrame(function advance(now) {
      const before = at;
      owed += Math.max(0, Math.min(now - last, LONGEST_STEP)) * speed;
      last = now;
      while (owed >= delayOf(at)) {
        owed -= delayOf(at);
        at = at + 1 < count ? at + 1 : Math.min(loopStart, count - 1);
      }
      if (at !== before) setPlace({ id: timing.id, position: at });
      request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  }, [timing, isPlaying, speed]);

  const seek = (to: number) => {
    setPlaying(false);
    setPlace({ id: timing.id, position: (to + timing.count) % Math.max(timing.count, 1) });
  };
  const toggle = () => (isPlaying ? seek(position) : setPlaying(true));
  return { count: timing.count, position, isPlaying, speed, setSpeed, seek, toggle };
}

export function Transport({
  playback,
  caption,
}: {
  playback: ReturnType<typeof usePlayback>;
  caption: string;
}) {
  const { count, position, isPlaying, speed, setSpeed, seek, toggle } = playback;
  useShortcuts((key) => {
    const step = { ArrowLeft: -1, ",": -1, ArrowRight: 1, ".": 1 }[key];
    if (step) seek(position + step);
    if (key === " ") toggle();
    return Boolean(step) || key === " ";
  });
  return (
    <div class="transport">
      <div class="buttons">
        <IconButton name="previous" label="Previous frame" onClick={() => seek(position - 1)} />
        <IconButton
          name={isPlaying ? "pause" : "play"}
          label={isPlaying ? "Pause" : "Play"}
          onClick={toggle}
        />
        <IconButton name="next" label="Next frame" onClick={() => seek(position + 1)} />
      </div>
      <input
        type="range"
        aria-label="Frame"
        min={0}
        max={Math.max(count - 1, 0)}
        value={position}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      <span class="counter">
        {Math.min(position + 1, count)} / {count}
      </span>
      <select
        aria-label="Speed"
        value={speed}
        onChange={(event) => setSpeed(Number(event.currentTarget.value))}
      >
        {SPEEDS.map((it) => (
          <option key={it} value={it}>
            {it}×
          </option>
        ))}
      </select>
      <small class="caption">{caption}</small>
    </div>
  );
}
