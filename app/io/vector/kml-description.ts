// The attributes that programs such as ArcGIS leave in a placemark's description. The HTML is
// parsed for its text, and never run.
import { Parser } from "htmlparser2";

export type Entry = [key: string, value: string];

/** Generous, since tags that are never closed count too. */
const MAX_NESTING = 2000;
const LINE_BREAKS = new Set(["br", "p", "div", "li"]);
const HIDDEN = new Set(["script", "style", "title"]);

interface Row {
  cells: { heading: boolean; text: string }[];
  holdsTable: boolean;
}

export function cleanText(text: string): string {
  const clean = text.replace(/\s+/g, " ").trim();
  return /^<null>$/i.test(clean) ? "" : clean;
}

function splitAt(text: string, separator: RegExp): Entry[] {
  const at = text.search(separator);
  return at < 0 ? [] : [[cleanText(text.slice(0, at)), cleanText(text.slice(at + 1))]];
}

function entriesOfRow({ cells, holdsTable }: Row): Entry[] {
  if (holdsTable) return [];
  if (cells.length === 1) return splitAt(cells[0].text, /:/);
  if (cells.length !== 2 || cells.every((cell) => cell.heading)) return [];
  return [[cleanText(cells[0].text).replace(/\s?:$/, ""), cleanText(cells[1].text)]];
}

export function entriesOfDescription(html: string): Entry[] {
  const rows: Row[] = [];
  const openRows: Row[] = [];
  let [text, hasTable, hidden, depth] = ["", false, 0, 0];
  function addText(more: string): void {
    if (hidden) return;
    text += more;
    const cell = openRows.at(-1)?.cells.at(-1);
    if (cell) cell.text += more;
  }
  new Parser({
    onopentagname(name) {
      if (++depth > MAX_NESTING) throw new Error("a description is nested too deeply");
      if (HIDDEN.has(name)) hidden++;
      if (LINE_BREAKS.has(name)) addText("\n");
      if (name === "td" || name === "th") {
        openRows.at(-1)?.cells.push({ heading: name === "th", text: "" });
      } else if (name === "tr") {
        const row = { cells: [], holdsTable: false };
        rows.push(row);
        openRows.push(row);
      } else if (name === "table") {
        hasTable = true;
        for (const row of openRows) row.holdsTable = true;
      }
    },
    ontext: addText,
    onclosetag(name) {
      depth--;
      if (HIDDEN.has(name)) hidden--;
      if (LINE_BREAKS.has(name)) addText("\n");
      if (name === "tr") openRows.pop();
    },
  }).end(html);

  const named = ([key]: Entry) => key !== "";
  if (hasTable) return rows.flatMap(entriesOfRow).filter(named);
  // The colon of an address such as https://… parts no key from a value.
  const lines = text
    .split(/[\r\n]/)
    .flatMap((line) => splitAt(line, /=|:(?!\/\/)/))
    .filter(named);
  return lines.length >= 2 ? lines : [];
}
