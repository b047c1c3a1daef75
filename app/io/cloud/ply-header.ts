// The header of a PLY file (Turk 1994).
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { refuseUnreadFormat } from "../unread-formats.ts";
import type { ScalarType } from "./attributes.ts";
import { damaged, readBytes, truncated } from "./bytes.ts";

/** Each type's usual name comes first. */
export const PLY_TYPES: [name: string, type: ScalarType][] = [
  ["char", "i8"],
  ["uchar", "u8"],
  ["short", "i16"],
  ["ushort", "u16"],
  ["int", "i32"],
  ["uint", "u32"],
  ["float", "f32"],
  ["double", "f64"],
  ["int8", "i8"],
  ["uint8", "u8"],
  ["int16", "i16"],
  ["uint16", "u16"],
  ["int32", "i32"],
  ["uint32", "u32"],
  ["int64", "i64"],
  ["uint64", "u64"],
  ["float32", "f32"],
  ["float64", "f64"],
];

export interface Property {
  name: string;
  type: ScalarType;
  /** For a list: the type of its length. */
  lengthType?: ScalarType;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

export interface PlyHeader {
  encoding: "ascii" | "binary_little_endian" | "binary_big_endian";
  elements: Element[];
  wkt?: string;
  /** Where the data start. */
  length: number;
}

const MAX_HEADER_BYTES = 2 ** 20;
const MAX_PROPERTIES = 1000;
const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;

export function readPlyHeader(path: string, size: number): PlyHeader {
  const bytes = readBytes(path, 0, Math.min(size, MAX_HEADER_BYTES));
  const text = bytes.toString("latin1");
  if (!/^ply\s/.test(text)) {
    refuseUnreadFormat(path);
    throw new Refusal(
      `${baseName(path)} is not a PLY file: it does not start with "ply". Check that it is the right file.`,
    );
  }
  const end = /^end_header[ \t]*(\r?\n|$(?![^]))/m.exec(text);
  if (!end) throw truncated(path, "its header has no end");

  const header: Partial<PlyHeader> = {};
  const elements: Element[] = [];
  for (const line of bytes.toString("utf8", 0, end.index).split("\n")) {
    const [keyword, ...words] = line.trim().split(/\s+/);
    const faulty = () => damaged(path, `its header has the line "${line.trim().slice(0, 80)}"`);
    const typeOf = (word: string) => {
      const type = PLY_TYPES.find(([name]) => name === word)?.[1];
      if (!type) throw faulty();
      return type;
    };
    if (keyword === "format") header.encoding = ENCODINGS.find((name) => name === words[0]);
    else if (keyword === "comment" && words[0] === "crs") header.wkt = words.slice(1).join(" ");
    else if (keyword === "element") {
      if (!/^\d{1,15}$/.test(words[1] ?? "")) throw faulty();
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === "property") {
      const properties = elements.at(-1)?.properties;
      if (!properties || properties.length === MAX_PROPERTIES) throw faulty();
      const lengthType = words[0] === "list" ? typeOf(words.splice(0, 2)[1]) : undefined;
      properties.push({ type: typeOf(words[0]), name: words.slice(1).join(" "), lengthType });
    }
  }
  if (!header.encoding) throw damaged(path, "its header names no known format");
  return { ...header, encoding: header.encoding, elements, length: end.index + end[0].length };
}
