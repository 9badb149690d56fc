import { useState } from "preact/hooks";
import type { Listed } from "../model";
import { extension, folderOf } from "../paths";
import { baseName, counted, fileSize } from "../words";
import { Listbox } from "./Listbox";
import { pathOf, positionOf, Search, useMatches } from "./Search";

export function FileList(props: {
  files: Listed[];
  selected: number;
  onSelect: (position: number) => void;
}) {
  const { files, selected, onSelect } = props;
  const [query, setQuery] = useState("");
  // Only a narrow screen folds the list away.
  const [isUnfolded, setUnfolded] = useState(false);
  const matches = useMatches(files, query, pathOf);
  return (
    <nav class={isUnfolded ? "files unfolded" : "files"} aria-label="Files">
      <button class="fold" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
        File {selected + 1} of {files.length}
      </button>
      <Search
        label="Search files"
        hint={`Search ${counted(files.length, "file")}`}
        value={query}
        onInput={setQuery}
      />
      <Listbox
        label="Files"
        class="rows"
        items={matches}
        keyOf={positionOf}
        selected={selected}
        onSelect={onSelect}
        onActivate={() => setUnfolded(false)}
        rowHeight={48}
      >
        {({ path, size }) => (
          <div class="row two-lines" title={path}>
            <bdi>{baseName(path)}</bdi>
            <small>
              {[extension(path).toUpperCase(), fileSize(size)].filter(Boolean).join(" · ")}
              {folderOf(path) && (
                <>
                  {" "}
                  · <bdi>{folderOf(path).slice(0, -1)}</bdi>
                </>
              )}
            </small>
          </div>
        )}
      </Listbox>
    </nav>
  );
}
