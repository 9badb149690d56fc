import { useCallback, useEffect, useMemo, useState } from "preact/hooks";
import type { ClipInfo } from "../model";
import { useAnswer } from "./hooks";
import { Listbox } from "./Listbox";
import { positionOf, Search, useMatches } from "./Search";
import type { Shown } from "./service";
import { boundsOf, Stage } from "./Stage";
import { Transport, usePlayback } from "./Transport";

const KINDS = { action: "Action", direction: "Direction", group: "Group", timeline: "Timeline" };

const textOf = ({ number, name }: ClipInfo) => `${number} ${name}`;

interface Props {
  shown: Shown;
  color: number;
  selected: number;
  onSelect: (position: number) => void;
}

function Clips({
  shown: {
    overview: { clips },
  },
  selected,
  onSelect,
}: Props) {
  const [query, setQuery] = useState("");
  const matches = useMatches(clips, query, textOf);
  const kind = clips[0]?.kind ?? "action";
  return (
    <div class="column clips">
      {kind !== "direction" && (
        <Search label={`Search ${kind}s`} value={query} onInput={setQuery} />
      )}
      <Listbox
        label={`${KINDS[kind]}s`}
        class="rows"
        items={matches}
        keyOf={positionOf}
        selected={selected}
        onSelect={onSelect}
        rowHeight={34}
      >
        {({ number, name, length }) => (
          <div class="row">
            <span>
              {kind === "action" ? (
                <>
                  <b>{number}</b> {name}
                </>
              ) : (
                `${KINDS[kind]} ${number}`
              )}
            </span>
            <small title="Its length">{length}</small>
          </div>
        )}
      </Listbox>
    </div>
  );
}

export function Player(props: Props) {
  const {
    shown: { document, overview },
    color,
    selected,
  } = props;
  const clip = useAnswer(
    useCallback(
      async () => ({ ...(await document.clip(selected, color)), position: selected }),
      [document, selected, color],
    ),
  );
  useEffect(() => () => clip?.frames.forEach((frame) => frame.bitmap?.close()), [clip]);

  const timing = useMemo(() => {
    const { frames = [], loopStart = 0, position = -1 } = clip ?? {};
    return {
      id: position,
      count: frames.length,
      loopStart,
      delayOf: (at: number) => Math.max(frames[at]?.delay ?? 0, 1),
    };
  }, [clip]);
  const playback = usePlayback(timing);
  const bounds = useMemo(() => boundsOf(clip?.frames ?? []), [clip]);
  const frame = clip?.frames[playback.position];
  return (
    <div class="player">
      {(overview.clips.length > 1 || overview.clips[0]?.kind === "action") && <Clips {...props} />}
      <div class="column">
        <Stage label="The animation" picture={frame} bounds={bounds}>
          {clip?.note && <p class="note">{clip.note}</p>}
        </Stage>
        <Transport playback={playback} caption={frame?.caption ?? ""} />
      </div>
    </div>
  );
}
