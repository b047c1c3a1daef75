// Paths as text, for code that also runs in the window.

/** Whether `path` is `folder` or lies in it. */
export function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && /^($|[\\/])/.test(path.slice(folder.length));
}

/** Pairs of an old and a new place of a file or folder. */
export type Moves = [from: string, to: string][];

export function movedPath(path: string, moves: Moves): string {
  const move = moves.find(([from]) => isWithin(path, from));
  return move ? move[1] + path.slice(move[0].length) : path;
}

export function folderOf(path: string): string {
  return path.replace(/(?<=.)[\\/][^\\/]*$/, "");
}

/** The last part of a path, whichever system wrote it. */
export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** A file's name without its folder and ending. */
export function stem(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, "");
}

/** In small letters, without the dot. */
export function extensionOf(path: string): string {
  return /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase() ?? "";
}

export const isTableFile = (path: string) =>
  ["csv", "tsv", "txt", "xyz", "dat", "xlsx"].includes(extensionOf(path));
