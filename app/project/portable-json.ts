// JSON whose paths are relative to its own file, so that a folder can be moved as a whole.
import path from "node:path";
import { mapTexts } from "../common/json.ts";

/** Paths are marked as `{"$path": …}`, so that they can be found in the parameters of any tool. */
export function portableJson(
  data: object,
  folder: string,
  isPath: (text: string) => boolean,
): string {
  const portable = mapTexts(data, (text) =>
    isPath(text) ? { $path: path.relative(folder, text).split(path.sep).join("/") } : text,
  );
  // A list of numbers stays on one line, or the charts would make up most of the file.
  const text = JSON.stringify(portable, null, 2).replace(/\[\n[-+\d\s.,enul]+\]/g, (list) =>
    list.replace(/\s+/g, ""),
  );
  return `${text}\n`;
}

/** Marked paths become absolute. */
export function parsePortableJson(text: string, folder: string): unknown {
  return JSON.parse(text.replace(/^\uFEFF/, ""), (_key, value: { $path?: unknown } | null) =>
    typeof value?.$path === "string" ? path.resolve(folder, value.$path) : value,
  );
}
