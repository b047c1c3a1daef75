// Paths as text, for code that also runs in the window.

const withoutLastSlash = (path: string) => path.replace(/[\\/]$/, "");

/** Windows ignores letter case and the direction of slashes. Its paths start with a drive or a server. */
function comparable(path: string): string {
  return /^([a-z]:|\\\\)/i.test(path) ? path.toLowerCase().replaceAll("/", "\\") : path;
}

export function isSamePath(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return comparable(withoutLastSlash(a)) === comparable(withoutLastSlash(b));
}

/** Whether `path` is `folder` or lies in it. Links are not followed. */
export function isWithin(path: string, folder: string): boolean {
  const { length } = withoutLastSlash(folder);
  return /^($|[\\/])/.test(path.slice(length)) && isSamePath(path.slice(0, length), folder);
}

/** The rest of a path that lies in `folder`. */
export function pathBelow(path: string, folder: string): string {
  return path.slice(withoutLastSlash(folder).length + 1);
}

/** Pairs of an old and a new place of a file or folder. */
export type Moves = [from: string, to: string][];

export function movedPath(path: string, moves: Moves): string {
  const move = moves.find(([from]) => isWithin(path, from));
  if (!move) return path;
  const [from, to] = move;
  if (isSamePath(path, from)) return to;
  return withoutLastSlash(to) + path.slice(withoutLastSlash(from).length);
}

/** A root keeps its slash, since `D:` alone means the working folder on that drive. */
export function folderOf(path: string): string {
  return /^([a-z]:)?[\\/](?=[^\\/]*$)/i.exec(path)?.[0] ?? path.replace(/[\\/][^\\/]*$/, "");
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

/** Of the record that the command line leaves among a run's results. A folder may hold several. */
export const runRecordName = (number: number) =>
  `thalweg-run${number > 1 ? `-${number}` : ""}.json`;

/** Whatever reads all of a folder as data must leave these out. */
export const isRunRecordName = (name: string) => /^thalweg-run(-\d+)?\.json$/.test(name);

/** A layer's own file, and those of its results. */
export const filesOfSource = ({ path, results = [] }: { path: string; results?: string[] }) => [
  path,
  ...results,
];
