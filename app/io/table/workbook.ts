// The cells of an Office Open XML workbook (ECMA-376). Only the parts that hold cells are unpacked,
// so charts, pictures and comments can neither slow nor break the reading.
import { posix } from "node:path";
import { Parser } from "htmlparser2";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { openZip, type ZipEntry } from "../zip.ts";
import { plainText, type Cell } from "./cells.ts";
import { StoredRow } from "./row.ts";
import { formatKind, formattedCell, type FormatKind } from "./workbook-formats.ts";

/** For its sheets, texts and styles together, when unpacked: about ten million cells. */
const MAX_WORKBOOK_BYTES = 400 * 2 ** 20;
const PARSED_BYTES = 2 ** 20;
/** Excel's own. */
const MAX_COLUMNS = 16_384;

type Attributes = Record<string, string | undefined>;

interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what stands directly before the closing tag. */
  close?(tag: string, text: string): void;
}

export interface Worksheet {
  name: string;
  visible: boolean;
  /** Those that hold something. */
  rows(): StoredRow[];
}

const withoutPrefix = (name: string) => name.slice(name.indexOf(":") + 1);

function cleanText(text: string): string {
  return plainText(
    text.replace(/_x([0-9A-F]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16))),
  );
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? "") {
    column = column * 26 + parseInt(letter, 36) - 9;
  }
  return column - 1;
}

/** Joins the runs of a formatted text, without the reading aids of Japanese. */
class RichText {
  private text = "";
  private beforeAid = "";

  open(tag: string): void {
    if (tag === "rPh") this.beforeAid = this.text;
  }

  close(tag: string, text: string): void {
    if (tag === "t") this.text += text;
    else if (tag === "rPh") this.text = this.beforeAid;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return cleanText(text);
  }
}

export class Workbook {
  readonly sheets: Worksheet[] = [];
  private readonly name: string;
  /** By name, in small letters. */
  private readonly parts: Map<string, ZipEntry>;
  private readonly strings: string[] = [];
  private readonly formats: FormatKind[] = [];
  private from1904 = false;

  constructor(path: string) {
    this.name = baseName(path);
    const entries = this.unlessDamaged(() => openZip(path));
    this.parts = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
    const main = this.relations("").find(({ type }) => type === "officeDocument")?.part;
    if (!main) {
      throw new Refusal(
        `${this.name} is a ZIP archive, but no .xlsx workbook. Unpack it, or export its data as CSV from the program that made it.`,
      );
    }
    if (!main.endsWith(".xml")) throw this.damaged("it is no .xlsx workbook");
    const relations = this.relations(main);
    const sizes = relations
      .filter(({ type }) => ["worksheet", "sharedStrings", "styles"].includes(type))
      .map(({ part }) => this.parts.get(part.toLowerCase())?.size ?? 0);
    if (sizes.reduce((sum, size) => sum + size, 0) > MAX_WORKBOOK_BYTES) throw this.tooLarge();
    for (const { type, part } of relations) {
      if (type === "sharedStrings") this.readStrings(part);
      else if (type === "styles") this.readFormats(part);
    }
    this.visit(main, {
      open: (tag, attributes) => {
        if (tag === "workbookPr") this.from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "");
        if (tag !== "sheet") return;
        const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
        const relation = relations.find((relation) => relation.id === id);
        if (relation?.type !== "worksheet") return;
        let rows: StoredRow[] | undefined;
        this.sheets.push({
          name: cleanText(attributes.name ?? ""),
          visible: (attributes.state ?? "visible") === "visible",
          rows: () => (rows ??= this.readRows(relation.part)),
        });
      },
    });
  }

  private tooLarge(): Refusal {
    return new Refusal(
      `${this.name} unpacks to more than ${MAX_WORKBOOK_BYTES / 2 ** 20} MB, the limit for a workbook. Save the sheet as CSV.`,
    );
  }

  private damaged(cause: string): Refusal {
    return new Refusal(
      `${this.name} cannot be read: ${cause}. Open it in a spreadsheet, and save it as .xlsx or CSV.`,
    );
  }

  private unlessDamaged<Value>(read: () => Value): Value {
    try {
      return read();
    } catch {
      throw this.damaged("it is damaged or cut short");
    }
  }

  private visit(part: string, visitor: XmlVisitor): void {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw this.damaged("it is a ZIP archive, but no complete .xlsx workbook");
    if (entry.size > MAX_WORKBOOK_BYTES) throw this.tooLarge();
    const bytes = this.unlessDamaged(entry.read);
    let text = "";
    const parser = new Parser(
      {
        onopentag(tag, attributes) {
          text = "";
          visitor.open?.(withoutPrefix(tag), attributes);
        },
        ontext: (more) => (text += more),
        onclosetag: (tag) => visitor.close?.(withoutPrefix(tag), text),
      },
      { xmlMode: true },
    );
    const decoder = new TextDecoder();
    for (let at = 0; at < bytes.length; at += PARSED_BYTES) {
      parser.write(decoder.decode(bytes.subarray(at, at + PARSED_BYTES), { stream: true }));
    }
    parser.end();
  }

  private relations(part: string) {
    const folder = posix.dirname(part);
    const relations: { id?: string; type: string; part: string }[] = [];
    this.visit(posix.join(folder, "_rels", `${posix.basename(part)}.rels`), {
      open(_, { Id, Type = "", Target = "" }) {
        const target = posix.resolve("/", folder, Target).slice(1);
        relations.push({ id: Id, type: posix.basename(Type), part: target });
      },
    });
    return relations;
  }

  private readStrings(part: string): void {
    const rich = new RichText();
    this.visit(part, {
      open: (tag) => rich.open(tag),
      close: (tag, text) => (tag === "si" ? this.strings.push(rich.take()) : rich.close(tag, text)),
    });
  }

  private readFormats(part: string): void {
    const codes = new Map<string | undefined, string | undefined>();
    let inCellFormats = false;
    this.visit(part, {
      open: (tag, { numFmtId, formatCode }) => {
        if (tag === "numFmt") codes.set(numFmtId, formatCode);
        else if (tag === "cellXfs") inCellFormats = true;
        else if (tag === "xf" && inCellFormats) {
          this.formats.push(formatKind(Number(numFmtId), codes.get(numFmtId)));
        }
      },
      close: (tag) => (inCellFormats &&= tag !== "cellXfs"),
    });
  }

  private readRows(part: string): StoredRow[] {
    const rows: StoredRow[] = [];
    const rich = new RichText();
    let cells: Cell[] = [];
    let [row, column] = [0, -1];
    let about: Attributes = {};
    let cell: Cell = "";
    this.visit(part, {
      open: (tag, attributes) => {
        if (tag === "row") [row, column, cells] = [Number(attributes.r) || row + 1, -1, []];
        else if (tag === "c") {
          [about, cell] = [attributes, ""];
          column = attributes.r ? columnOf(attributes.r) : column + 1;
          if (column < 0 || column >= MAX_COLUMNS) throw this.damaged(`row ${row} is damaged`);
        } else rich.open(tag);
      },
      close: (tag, text) => {
        // A formula that was never calculated stays as text, and so cannot pass for an empty cell.
        if (tag === "f") cell = `=${text}`;
        else if (tag === "v" && (text || about.t === "str")) cell = this.cellOf(about, text, row);
        else if (tag === "is") cell = rich.take();
        else if (tag === "c" && cell !== "") cells[column] = cell;
        else if (tag === "row" && cells.length > 0) rows.push(new StoredRow(row, cells));
        else rich.close(tag, text);
      },
    });
    return rows;
  }

  private cellOf({ t: type = "n", s: style = "0" }: Attributes, text: string, row: number): Cell {
    if (type === "b") return text === "1" ? "TRUE" : "FALSE";
    if (type === "d") return { date: text };
    if (type !== "n" && type !== "s") return cleanText(text);
    const value = Number(text);
    if (type === "s" ? !(value in this.strings) : !Number.isFinite(value)) {
      throw this.damaged(`row ${row} is damaged`);
    }
    if (type === "s") return this.strings[value];
    return formattedCell(value, this.formats[Number(style)], this.from1904);
  }
}
