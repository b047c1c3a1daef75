// The attributes of a shapefile, as a dBASE III table in UTF-8.
import fs from "node:fs";
import type { Feedback } from "../../common/feedback.ts";
import type { Field, FieldValue } from "../../contract/geometry.ts";
import { Refusal } from "../../common/errors.ts";

const NAME_BYTES = 10;
const TEXT_BYTES = 254;
const MAX_FIELDS = 255;
const RECORDS_AT_ONCE = 4096;

/** The type's letter, the least width and the decimals. Readers tell the kinds of number by these. */
const COLUMNS = {
  text: ["C", 1, 0],
  integer: ["N", 9, 0],
  real: ["N", 24, 15],
  date: ["D", 8, 0],
} as const;

function cutToBytes(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

function shortNames(fields: readonly Field[], feedback: Feedback): string[] {
  const used = new Set<string>();
  const names = fields.map((field) => {
    const plain = field.name.replaceAll(":", "_");
    let name = cutToBytes(plain, NAME_BYTES).trimEnd();
    for (let i = 1; used.has(name.toLowerCase()); i++) {
      name = `${cutToBytes(plain, NAME_BYTES - `_${i}`.length)}_${i}`;
    }
    used.add(name.toLowerCase());
    return name;
  });
  const changes = fields.flatMap(({ name }, i) =>
    name === names[i] ? [] : [`${name} is now ${names[i]}`],
  );
  if (changes.length) {
    feedback.warn(
      `A shapefile's field names have at most 10 characters: ${changes.join(", ")}. A GeoPackage keeps them whole.`,
    );
  }
  return names;
}

/** A column is as wide as its longest value, so the values are kept until the end. */
export class DbfWriter {
  private readonly columns: {
    field: Field;
    name: string;
    type: Field["type"];
    values: FieldValue[];
  }[];
  private count = 0;

  constructor(
    fields: readonly Field[],
    private readonly feedback: Feedback,
  ) {
    if (fields.length > MAX_FIELDS) {
      throw new Refusal(
        `A shapefile holds ${MAX_FIELDS} fields, and this layer has ${fields.length}. Write a GeoPackage.`,
        "format",
      );
    }
    const names = shortNames(fields, feedback);
    // A DBF has dates, but no times.
    const typeOf = (field: Field) => (field.withTime ? "text" : field.type);
    this.columns = fields.map((field, i) => ({
      field,
      name: names[i],
      type: typeOf(field),
      values: [],
    }));
  }

  add(values: FieldValue[]): void {
    for (let i = 0; i < values.length; i++) this.columns[i].values.push(values[i]);
    this.count++;
  }

  private textsOf({ field, type, values }: DbfWriter["columns"][number]): string[] {
    return values.map((value) => {
      if (value === null) return "";
      // The shortest text that reads back as the same number.
      if (type === "real")
        return Math.abs(+value) < 1e-4 && value ? (+value).toExponential() : String(value);
      if (type === "integer") return Number(value).toFixed(0);
      if (type === "date") return String(value).replace(/\D/g, "").slice(0, 8);
      if (Buffer.byteLength(String(value)) <= TEXT_BYTES) return String(value);
      this.feedback.warn(
        `Text in "${field.name}" was cut to the ${TEXT_BYTES} bytes that a shapefile holds. A GeoPackage keeps it whole.`,
      );
      return cutToBytes(String(value), TEXT_BYTES);
    });
  }

  write(path: string): void {
    // Many programs cannot open a table with no column.
    if (this.columns.length === 0) {
      const field = { name: "FID", type: "integer" } as const;
      this.columns.push({ field, ...field, values: [...Array(this.count).keys()] });
    }
    const columns = this.columns.map((column) => {
      const [letter, least, decimals] = COLUMNS[column.type];
      const texts = this.textsOf(column);
      const width = texts.reduce<number>(
        (most, text) => Math.max(most, Buffer.byteLength(text)),
        least,
      );
      return { name: column.name, letter, decimals, width, texts };
    });
    const recordBytes = columns.reduce((sum, { width }) => sum + width, 1);

    const header = Buffer.alloc(33 + 32 * columns.length);
    const today = new Date();
    header.set([3, today.getFullYear() - 1900, today.getMonth() + 1, today.getDate()]);
    header.writeUInt32LE(this.count, 4);
    header.writeUInt16LE(header.length, 8);
    header.writeUInt16LE(recordBytes, 10);
    columns.forEach(({ name, letter, width, decimals }, i) => {
      header.write(name, 32 * (i + 1));
      header.write(letter, 32 * (i + 1) + 11);
      header.set([width, decimals], 32 * (i + 1) + 16);
    });
    header[header.length - 1] = 0x0d;
    fs.writeFileSync(path, header);

    for (let first = 0; first < this.count; first += RECORDS_AT_ONCE) {
      const end = Math.min(this.count, first + RECORDS_AT_ONCE);
      const records = Buffer.alloc((end - first) * recordBytes, " ");
      for (let row = first, at = 0; row < end; row++) {
        at++;
        for (const { letter, width, texts } of columns) {
          records.write(texts[row], letter === "N" ? at + width - texts[row].length : at);
          at += width;
        }
      }
      fs.appendFileSync(path, records);
    }
    fs.appendFileSync(path, "\x1a");
  }
}
