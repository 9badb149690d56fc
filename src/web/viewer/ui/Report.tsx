import { useCallback } from "preact/hooks";
import type { Warning } from "spritenom";
import type { Overview, Problem, Verdict } from "../model";
import {
  counted,
  explanation,
  fileSize,
  formatName,
  headline,
  sentence,
  spriteName,
} from "../words";
import { useAnswer } from "./hooks";
import type { Shown } from "./service";

const PLACES_SHOWN = 8;
const REFUSALS: Partial<Record<string, string>> = {
  malformed: "Damaged",
  truncated: "Cut short",
  limit: "Too large",
};

function toneOf({ problem, warnings }: Verdict) {
  return problem ? "bad" : warnings.length > 0 ? "odd" : "fine";
}

export function VerdictChip(props: {
  overview: Overview;
  verdict: Verdict | undefined;
  onClick: () => void;
}) {
  const { overview, verdict } = props;
  if (overview.format === "zip" && !overview.problem) return null;
  const warnings = counted(
    (verdict?.warnings.length ?? 0) + (verdict?.warningsOmitted ?? 0),
    "warning",
  );
  const bad = REFUSALS[verdict?.problem?.kind ?? ""] ?? "Not readable";
  return (
    <button
      class={`chip ${verdict ? toneOf(verdict) : ""}`}
      aria-live="polite"
      onClick={props.onClick}
    >
      {verdict ? { bad, odd: warnings, fine: "Valid" }[toneOf(verdict)] : "Checking…"}
    </button>
  );
}

function itemName({ images, format }: Overview, index: number): string {
  const image = images[index];
  if (image) return `sprite ${spriteName(image)}`;
  return `${format === "mpbin" ? "track" : format === "pkg" ? "entry" : "item"} ${index}`;
}

/** Each kind of remark once, with the first places where it applies. */
function Remarks({ overview, remarks }: { overview: Overview; remarks: readonly Warning[] }) {
  const kinds = new Map<string, { remark: Warning; places: string[] }>();
  for (const remark of remarks) {
    const key = `${remark.code} ${remark.file ?? ""}`;
    const kind = kinds.get(key) ?? { remark, places: [] };
    if (remark.line !== undefined) kind.places.push(`line ${remark.line}`);
    else if (remark.frame !== undefined) kind.places.push(itemName(overview, remark.frame));
    kinds.set(key, kind);
  }
  return (
    <ul class="remarks">
      {[...kinds].map(([key, { remark, places }]) => {
        const more = places.length > PLACES_SHOWN ? " and more" : "";
        const where = [
          overview.character && remark.file,
          places.slice(0, PLACES_SHOWN).join("; ") + more,
        ];
        return (
          <li key={key}>
            {sentence(remark.message)}
            <small>{where.filter(Boolean).join(": ")}</small>
          </li>
        );
      })}
    </ul>
  );
}

function Fault({ overview, problem }: { overview: Overview; problem: Problem }) {
  const { frame, offset, code } = problem;
  const where = [
    frame !== undefined && itemName(overview, frame),
    offset !== undefined && `byte ${offset}`,
    `code ${code}`,
  ];
  return (
    <>
      <h2>{headline(problem)}</h2>
      <p>{explanation(problem)}</p>
      {code === "missing_file" && !overview.entries && (
        <p>Open the character's whole folder, or its ZIP.</p>
      )}
      {overview.images.length > 0 && <p>Whatever can still be read is shown.</p>}
      <small>{where.filter(Boolean).join(" · ")}</small>
    </>
  );
}

function Engines({ shown: { document, overview } }: { shown: Shown }) {
  const verdicts = useAnswer(useCallback(() => document.engines(), [document]));
  return (
    <section>
      <h2>Will the games load its sprites?</h2>
      <dl>
        {verdicts?.map(({ engine, findings }) => (
          <div key={engine}>
            <dt>{engine}</dt>
            <dd>
              <span class={findings.length > 0 ? "answer bad" : "answer fine"}>
                {findings.length > 0 ? "Not as they are" : "Yes"}
              </span>
              <Remarks overview={overview} remarks={findings} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Facts({ overview }: { overview: Overview }) {
  const { info, character, path, size } = overview;
  const facts = {
    File: path,
    Size: fileSize(size),
    Kind: formatName(overview),
    Name: character?.name,
    Author: character?.author,
    "Made of": character && [character.def, character.sff, character.air].join(", "),
    "Other characters": character?.defs.filter((def) => def !== character.def).join(", "),
    "Missing sprites":
      character?.missingSprites &&
      `${counted(character.missingSprites, "element")} left blank, as in the games`,
    [character ? "SFF version" : "Version"]: info.version,
    Canvas: info.canvas && `${info.canvas.width} × ${info.canvas.height}`,
    Anchor: info.anchor && `${info.anchor.x}, ${info.anchor.y}`,
    "Pixel format": info.pixelFormat,
    Compressed: info.compressed === undefined ? "" : info.compressed ? "Yes" : "No",
    "Frames a second": info.fps,
  };
  return (
    <section>
      <h2>Details</h2>
      <dl>
        {Object.entries(facts).map(([name, value]) =>
          value ? (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                <bdi>{value}</bdi>
              </dd>
            </div>
          ) : null,
        )}
      </dl>
    </section>
  );
}

export function Report({ shown, verdict }: { shown: Shown; verdict: Verdict | undefined }) {
  const { overview } = shown;
  return (
    <div class="report" tabIndex={0}>
      <section class={`verdict ${verdict ? toneOf(verdict) : ""}`}>
        {!verdict ? (
          <h2>Checking…</h2>
        ) : verdict.problem ? (
          <Fault overview={overview} problem={verdict.problem} />
        ) : overview.format === "zip" ? (
          <>
            <h2>This archive holds no character</h2>
            <p>Each entry is checked when you open it.</p>
          </>
        ) : verdict.warnings.length > 0 ? (
          <>
            <h2>This file can be read, with some oddities</h2>
            <Remarks overview={overview} remarks={verdict.warnings} />
            {verdict.warningsOmitted > 0 && (
              <p>{counted(verdict.warningsOmitted, "more warning")} went unlisted.</p>
            )}
          </>
        ) : (
          <>
            <h2>This file is valid</h2>
            <p>All of it was decoded, and nothing odd was found.</p>
          </>
        )}
      </section>
      {overview.format === "sff" && verdict && !verdict.problem && <Engines shown={shown} />}
      <Facts overview={overview} />
    </div>
  );
}
