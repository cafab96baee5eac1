/** The files of a drop, with those in its folders. */

async function filesOf(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    return [await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const entries: FileSystemEntry[] = [];
  // A folder is read a hundred entries at a time.
  for (let count = -1; count < entries.length;) {
    count = entries.length;
    entries.push(...await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject)));
  }
  return (await Promise.all(entries.sort((a, b) => a.name.localeCompare(b.name)).map(filesOf))).flat();
}

/** Call during the drop, after which the browser takes the items away. */
export async function droppedFiles({ items }: DataTransfer): Promise<{ files: File[]; inFolders: File[] }> {
  const dropped = [...items].filter(({ kind }) => kind === "file");
  const folders = dropped.map((item) => item.webkitGetAsEntry()).map((entry) => entry?.isDirectory ? entry : null);
  const files = dropped.flatMap((item, index) => folders[index] ? [] : item.getAsFile() ?? []);
  return { files, inFolders: (await Promise.all(folders.map((folder) => folder ? filesOf(folder) : []))).flat() };
}
