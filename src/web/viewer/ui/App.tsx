import { useCallback, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Dropped, Listed } from "../model";
import { extension, isShown, likeliest } from "../paths";
import { chosenFiles, droppedFiles } from "./drop";
import { FileList } from "./FileList";
import { useShortcuts } from "./hooks";
import { Icon } from "./Icon";
import { LookProvider } from "./Look";
import { sampleFiles } from "./samples";
import { service } from "./service";
import { Trail } from "./Trail";
import { Welcome } from "./Welcome";

const inOrder = new Intl.Collator("en", { numeric: true });

/** Of a folder, those with a known ending. Files that were picked one by one may have any name. */
function listed(files: Dropped[]): Listed[] {
  const isWanted = (path: string) =>
    isShown(path) || (!path.includes("/") && extension(path) !== "act");
  return files
    .filter(({ path }) => isWanted(path))
    .map(({ path, blob }) => ({ path, size: blob.size }))
    .sort((a, b) => +isShown(b.path) - +isShown(a.path) || inOrder.compare(a.path, b.path));
}

function useDrop(take: (files: Dropped[]) => void, fail: (error: unknown) => void): boolean {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    const stop = new AbortController();
    const listen = (
      type: "dragover" | "dragleave" | "drop",
      handle: (data: DataTransfer) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: stop.signal });
    };
    listen("dragover", () => setOver(true));
    listen("dragleave", () => setOver(false));
    listen("drop", (data) => {
      setOver(false);
      droppedFiles(data).then(take, fail);
    });
    return () => stop.abort();
  }, [take, fail]);
  return isOver;
}

export function App() {
  const [files, setFiles] = useState<Listed[]>([]);
  const [selected, setSelected] = useState(0);
  const [notice, setNotice] = useState("");
  const loaded = useRef<Dropped[]>([]);
  const [filePicker, folderPicker] = [
    useRef<HTMLInputElement>(null),
    useRef<HTMLInputElement>(null),
  ];

  const take = useCallback((dropped: Dropped[], wanted?: string) => {
    // ACT files by themselves are meant for what is open.
    const areActs = dropped.length > 0 && dropped.every(({ path }) => extension(path) === "act");
    const all = areActs ? [...loaded.current, ...dropped] : dropped;
    const list = listed(all);
    if (list.length === 0) {
      setNotice(
        areActs
          ? "An ACT holds only colours. Open it together with its SFF."
          : "There is no file there of a kind that the viewer reads.",
      );
      return;
    }
    void service.load((loaded.current = all));
    const paths = list.map((file) => file.path);
    if (!areActs) setSelected(wanted ? paths.indexOf(wanted) : likeliest(paths));
    setFiles(list);
    setNotice("");
  }, []);
  const fail = useCallback(
    (error: unknown) => setNotice(`That could not be read: ${String(error)}`),
    [],
  );
  const isOver = useDrop(take, fail);

  useShortcuts((key) => {
    const search =
      key === "/" &&
      [...document.querySelectorAll<HTMLElement>("input[type=search]")].findLast(
        (it) => it.offsetParent,
      );
    if (search) search.focus();
    return Boolean(search);
  });

  const onPicked = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    if (currentTarget.files?.length) take(chosenFiles(currentTarget.files));
    currentTarget.value = "";
  };
  const goHome = () => {
    loaded.current = [];
    setFiles([]);
  };
  const file = files[selected];
  return (
    <LookProvider>
      <header class="top">
        <button class="brand" title="Back to the start" onClick={goHome}>
          <Icon name="logo" /> spritenom
        </button>
        <span class="promise">Your files stay on this device.</span>
        <button class="primary" onClick={() => filePicker.current?.click()}>
          Open files
        </button>
        <button onClick={() => folderPicker.current?.click()}>Open folder</button>
        <input ref={filePicker} hidden type="file" multiple onChange={onPicked} />
        <input
          ref={folderPicker}
          hidden
          type="file"
          {...{ webkitdirectory: true }}
          onChange={onPicked}
        />
      </header>
      {notice && (
        <p class="notice" role="alert">
          {notice}
        </p>
      )}
      {file ? (
        <div class="desk">
          {files.length > 1 && (
            <FileList files={files} selected={selected} onSelect={setSelected} />
          )}
          <Trail file={file} />
        </div>
      ) : (
        <Welcome
          onBrowse={() => filePicker.current?.click()}
          onSample={(path) => void sampleFiles().then((all) => take(all, path), fail)}
        />
      )}
      {isOver && <div class="dropping">Drop to open</div>}
    </LookProvider>
  );
}
