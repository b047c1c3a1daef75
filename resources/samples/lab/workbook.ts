// The least that makes an .xlsx workbook, so that a sample can start where its users do.
import fs from "node:fs";
import { strToU8, zipSync } from "fflate";
import { escapeMarkup } from "../../../app/common/markup.ts";

/** `null` is an empty cell. */
export type Rows = (string | number | null)[][];

const SCHEMAS = "http://schemas.openxmlformats.org";
const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml";

function sheetXml(rows: Rows): string {
  const cellXml = (cell: Rows[number][number]) =>
    typeof cell === "string"
      ? `<c t="inlineStr"><is><t>${escapeMarkup(cell)}</t></is></c>`
      : `<c>${cell === null ? "" : `<v>${cell}</v>`}</c>`;
  const body = rows.map((cells) => `<row>${cells.map(cellXml).join("")}</row>`).join("");
  return `<worksheet xmlns="${SPREADSHEET}"><sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData>${body}</sheetData></worksheet>`;
}

function relationsXml(type: string, targets: string[]): string {
  const listed = targets.map(
    (target, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${listed.join("")}</Relationships>`;
}

export function writeWorkbook(path: string, sheets: Record<string, Rows>): string {
  const files = Object.keys(sheets).map((_, i) => `sheet${i + 1}.xml`);
  const listed = Object.keys(sheets).map(
    (name, i) => `<sheet name="${escapeMarkup(name)}" sheetId="${i + 1}" r:id="r${i}"/>`,
  );
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>`,
    ...files.map(
      (file) => `<Override PartName="/xl/${file}" ContentType="${CONTENT}.worksheet+xml"/>`,
    ),
  ];
  const parts = [
    [
      "[Content_Types].xml",
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join("")}</Types>`,
    ],
    ["_rels/.rels", relationsXml("officeDocument", ["xl/workbook.xml"])],
    ["xl/_rels/workbook.xml.rels", relationsXml("worksheet", files)],
    [
      "xl/workbook.xml",
      `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`,
    ],
    ...Object.values(sheets).map((rows, i) => [`xl/${files[i]}`, sheetXml(rows)]),
  ];
  fs.writeFileSync(
    path,
    zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)]))),
  );
  return path;
}
