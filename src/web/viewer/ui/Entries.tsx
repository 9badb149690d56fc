import { useState } from "preact/hooks";
import type { Listed } from "../model";
import { isShown } from "../paths";
import { fileSize } from "../words";
import { Listbox } from "./Listbox";
import { pathOf, positionOf, Search, useMatches } from "./Search";

export function Entries({
  entries,
  onOpen,
}: {
  entries: Listed[];
  onOpen: (index: number) => void;
}) {
  const [query, setQuery] = useState("");
  const [selected, setSelected] = useState(0);
  const matches = useMatches(entries, query, pathOf);
  return (
    <div class="column entries">
      <div class="strip">
        <Search label="Search entries" value={query} onInput={setQuery} />
      </div>
      <Listbox
        label="Entries"
        class="rows"
        items={matches}
        keyOf={positionOf}
        selected={selected}
        onSelect={setSelected}
        onActivate={onOpen}
        rowHeight={40}
      >
        {({ path, size }) => (
          <div class={isShown(path) ? "row opens" : "row other"} title={path}>
            <bdi>{path}</bdi>
            <small>{fileSize(size)}</small>
          </div>
        )}
      </Listbox>
    </div>
  );
}
