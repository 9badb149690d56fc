import { useEffect, useRef, useState } from "preact/hooks";
import type { Overview, Verdict } from "../model";
import { baseName, counted, fileSize, formatName } from "../words";
import { Entries } from "./Entries";
import { IconButton } from "./Icon";
import { Backgrounds, Toggle } from "./Look";
import { Particles } from "./Particles";
import { Player } from "./Player";
import { Report, VerdictChip } from "./Report";
import type { Shown } from "./service";
import { Sprites } from "./Sprites";

/** The worker does one thing at a time, and the first pictures come before the whole check. */
const CHECK_DELAY = 300;

type Tab = "Animation" | "Sprites" | "Particles" | "Entries" | "Report";

function tabsOf({ clips, images, swarm, entries }: Overview): Tab[] {
  const pictures: Tab[] = [];
  if (clips.length > 0) pictures.push("Animation");
  if (images.length > 0) pictures.push("Sprites");
  // Nothing says that a group is an animation.
  if (clips[0]?.kind === "group") pictures.reverse();
  return [
    ...pictures,
    ...(swarm ? ["Particles" as const] : []),
    ...(entries ? ["Entries" as const] : []),
    "Report",
  ];
}

function summary(overview: Overview): string {
  const { character, images, clips, swarm, entries, size, companions } = overview;
  const parts = [
    formatName(overview) + (character?.author ? ` by ${character.author}` : ""),
    companions.length > 0 && `with ${companions.map(baseName).join(", ")}`,
    images.length > 0 && counted(images.length, "sprite"),
    clips[0]?.kind === "action" && counted(clips.length, "action"),
    swarm && counted(swarm.tracks, "track"),
    entries && !character && counted(entries.length, "entry", "entries"),
    !character || entries ? fileSize(size) : "",
  ];
  return parts.filter(Boolean).join(" · ");
}

function Tabs({ tabs, tab, onChoose }: { tabs: Tab[]; tab: Tab; onChoose: (tab: Tab) => void }) {
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = event.currentTarget.children[
      (tabs.indexOf(tab) + step) % tabs.length
    ] as HTMLElement;
    next.focus();
    next.click();
    event.preventDefault();
  };
  return (
    <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
      {tabs.map((name) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === tab}
          tabIndex={name === tab ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

interface Props {
  shown: Shown;
  /** By an entry that was opened from it. */
  isCovered: boolean;
  parent: string | undefined;
  onLeave: () => void;
  onEnter: (index: number) => void;
}

export function FileView({ shown, isCovered, parent, onLeave, onEnter }: Props) {
  const { overview, document } = shown;
  const tabs = tabsOf(overview);
  const [tab, setTab] = useState(tabs[0] ?? "Report");
  const [color, setColor] = useState(overview.firstColor);
  const [clip, setClip] = useState(overview.firstClip);
  const [sprite, setSprite] = useState(0);
  const [verdict, setVerdict] = useState<Verdict>();
  const main = useRef<HTMLElement>(null);

  useEffect(() => {
    const timer = setTimeout(
      () => void document.verdict().then(setVerdict),
      overview.problem ? 0 : CHECK_DELAY,
    );
    return () => clearTimeout(timer);
  }, [document, overview]);

  // The focus follows into an entry and back out, or the keyboard would lose its place.
  const wasCovered = useRef(false);
  useEffect(() => {
    if (isCovered) wasCovered.current = true;
    else if (wasCovered.current)
      main.current?.querySelector<HTMLElement>("[role=listbox]")?.focus();
    else if (parent !== undefined) main.current?.focus();
  }, [isCovered, parent]);

  const hasStage = tab !== "Entries" && tab !== "Report";
  return (
    <main
      ref={main}
      class="file"
      hidden={isCovered}
      tabIndex={-1}
      onKeyDown={(event) => {
        if (event.key === "Escape" && parent !== undefined) onLeave();
      }}
    >
      <header>
        {parent !== undefined && (
          <IconButton name="back" label={`Back to ${baseName(parent)}`} onClick={onLeave} />
        )}
        <div class="title">
          <h1>
            <bdi>{overview.character?.displayName || baseName(overview.path)}</bdi>
          </h1>
          <p>{summary(overview)}</p>
        </div>
        <VerdictChip overview={overview} verdict={verdict} onClick={() => setTab("Report")} />
      </header>
      <div class="bar">
        <Tabs tabs={tabs} tab={tab} onChoose={setTab} />
        {hasStage && (
          <div class="tools">
            {overview.colors.length > 1 && (
              <select
                aria-label="Palette"
                value={color}
                onChange={(event) => setColor(Number(event.currentTarget.value))}
              >
                {overview.colors.map((name, at) => (
                  <option key={at} value={at}>
                    {name}
                  </option>
                ))}
              </select>
            )}
            {tab === "Animation" && overview.clips[0]?.kind === "action" && (
              <Toggle label="Boxes" setting="showsBoxes" />
            )}
            <Toggle label="Axis" setting="showsAxis" />
            <Backgrounds />
          </div>
        )}
      </div>
      <div class="panel" role="tabpanel" aria-label={tab}>
        {tab === "Animation" && (
          <Player shown={shown} color={color} selected={clip} onSelect={setClip} />
        )}
        {tab === "Sprites" && (
          <Sprites shown={shown} color={color} selected={sprite} onSelect={setSprite} />
        )}
        {tab === "Particles" && overview.swarm && (
          <Particles shown={shown} swarm={overview.swarm} />
        )}
        {tab === "Entries" && overview.entries && (
          <Entries entries={overview.entries} onOpen={onEnter} />
        )}
        {tab === "Report" && <Report shown={shown} verdict={verdict} />}
      </div>
    </main>
  );
}
