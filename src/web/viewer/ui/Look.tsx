// How pictures are shown. It is kept from one file to the next.

import { createContext, type ComponentChildren } from "preact";
import { useContext, useState } from "preact/hooks";

const BACKGROUNDS = { checks: "Checks", black: "Black", white: "White" };

const FIRST_LOOK = {
  background: "checks",
  color: "#2e7d6b",
  showsAxis: true,
  showsBoxes: true,
  tile: 104,
};

type Look = typeof FIRST_LOOK;

const Context = createContext<[Look, (changes: Partial<Look>) => void]>([
  FIRST_LOOK,
  () => undefined,
]);

export const useLook = () => useContext(Context);

export function LookProvider({ children }: { children: ComponentChildren }) {
  const [look, setLook] = useState(FIRST_LOOK);
  return (
    <Context.Provider value={[look, (changes) => setLook({ ...look, ...changes })]}>
      <div class="app" data-background={look.background} style={{ "--chosen": look.color }}>
        {children}
      </div>
    </Context.Provider>
  );
}

export function Toggle({ label, setting }: { label: string; setting: "showsAxis" | "showsBoxes" }) {
  const [look, change] = useLook();
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={look[setting]}
        onChange={() => change({ [setting]: !look[setting] })}
      />
      {label}
    </label>
  );
}

export function Backgrounds() {
  const [look, change] = useLook();
  return (
    <div class="swatches" role="group" aria-label="Background">
      {Object.entries(BACKGROUNDS).map(([background, name]) => (
        <button
          key={background}
          class={background}
          title={`${name} background`}
          aria-label={`${name} background`}
          aria-pressed={look.background === background}
          onClick={() => change({ background })}
        />
      ))}
      <input
        type="color"
        class={look.background === "chosen" ? "pressed" : ""}
        title="Background of any colour"
        aria-label="Background of any colour"
        value={look.color}
        onClick={() => change({ background: "chosen" })}
        onInput={(event) => change({ background: "chosen", color: event.currentTarget.value })}
      />
    </div>
  );
}
