// Turns what was dropped or chosen into files with their paths.

import type { Dropped } from "../model";

async function* walk(entry: FileSystemEntry): AsyncGenerator<Dropped> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    yield { path: entry.fullPath.slice(1), blob };
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    // A folder's entries come a hundred at a time.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return;
    for (const child of batch) yield* walk(child);
  }
}

type Handle = FileSystemFileHandle | FileSystemDirectoryHandle;
type ChromiumItem = DataTransferItem & { getAsFileSystemHandle?: () => Promise<Handle | null> };

async function* walkHandle(handle: Handle, path = handle.name): AsyncGenerator<Dropped> {
  if (handle.kind === "file") yield { path, blob: await handle.getFile() };
  else for await (const child of handle.values()) yield* walkHandle(child, `${path}/${child.name}`);
}

export function chosenFiles(files: Iterable<File>): Dropped[] {
  return [...files].map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
}

export async function droppedFiles(data: DataTransfer): Promise<Dropped[]> {
  // Both lists are emptied as soon as the event is over.
  const items: ChromiumItem[] = [...data.items];
  const entries = items.flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return chosenFiles(data.files);
  // Chromium lists no folder's entries for a page that was opened from the disk.
  const handles =
    location.protocol === "file:" ? items.flatMap((it) => it.getAsFileSystemHandle?.() ?? []) : [];
  const walks =
    handles.length > 0
      ? (await Promise.all(handles)).flatMap((it) => (it ? [walkHandle(it)] : []))
      : entries.map(walk);
  const files = [];
  for (const each of walks) for await (const file of each) files.push(file);
  return files;
}
