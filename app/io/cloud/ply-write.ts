import fs from "node:fs";
import type { Feedback } from "../../common/feedback.ts";
import { RGB, SCALAR_BYTES, XYZ, type Attribute } from "./attributes.ts";
import type { Batch } from "./batch.ts";
import { overwriteBytes } from "./bytes.ts";
import type { Cloud } from "./cloud.ts";
import { encodeField, type Field } from "./fields.ts";
import { PLY_TYPES } from "./ply-header.ts";
import { wktOf } from "./wkt.ts";
import { asDecimals, chosenAttributes, roundedTo, scaleOf } from "./writer.ts";
import type { CloudOutputOptions, CreateWriter } from "./writer.ts";

const isOneOf = (names: readonly string[], { name }: Attribute) => names.includes(name);

function coloursFitBytes(cloud: Cloud, names: string[], feedback: Feedback): boolean {
  if (names.length === 0) return false;
  for (const batch of cloud.batches({ attributes: names, feedback })) {
    const fits = (value: number) => value % 257 === 0 && value >= 0 && value <= 65535;
    if (!names.every((name) => batch.column(name).every(fits))) return false;
  }
  return true;
}

function fieldsOf(attributes: Attribute[], shortColours: boolean): Field[] {
  let end = 0;
  return attributes.map((attribute) => {
    const { name, scale = 1, offset = 0, noData } = attribute;
    const isShort = shortColours && isOneOf(RGB, attribute);
    const isPlain = scale === 1 && offset === 0 && noData === undefined;
    const keepsType = isPlain && SCALAR_BYTES[attribute.type] < 8 && !isOneOf(XYZ, attribute);
    const type = isShort ? "u8" : keepsType ? attribute.type : "f64";
    end += SCALAR_BYTES[type];
    return { name, type, at: end - SCALAR_BYTES[type], scale: isShort ? 257 : undefined };
  });
}

export function preparePly(
  cloud: Cloud,
  options: CloudOutputOptions,
  feedback: Feedback,
): CreateWriter {
  const attributes = chosenAttributes(cloud, options);
  const steps = scaleOf(options);
  const colours = attributes.filter((each) => isOneOf(RGB, each)).map(({ name }) => name);
  const fields = fieldsOf(attributes, coloursFitBytes(cloud, colours, feedback));
  const step = fields.reduce((sum, { type }) => sum + SCALAR_BYTES[type], 0);
  const [ascii, wkt] = [options.plyEncoding === "ascii", wktOf(cloud)];

  // The first comment is padded so that the header keeps its length when the count is put in.
  const header = (count: number) =>
    [
      "ply",
      `format ${ascii ? "ascii" : "binary_little_endian"} 1.0`,
      `comment Written by Thalweg${" ".repeat(16 - String(count).length)}`,
      ...(wkt ? [`comment crs ${wkt.replace(/\s+/g, " ")}`] : []),
      `element vertex ${count}`,
      ...fields.map(
        ({ name, type }) => `property ${PLY_TYPES.find((each) => each[1] === type)![0]} ${name}`,
      ),
      "end_header\n",
    ].join("\n");

  function asText(batch: Batch): string {
    const columns = fields.map(({ name, scale }, i) =>
      scale
        ? batch.column(name).map((value) => value / scale)
        : asDecimals(batch.column(name), attributes[i]),
    );
    const line = (_: unknown, row: number) => `${columns.map((column) => column[row]).join(" ")}\n`;
    return Array.from({ length: batch.count }, line).join("").replaceAll("NaN", "nan");
  }

  function asBytes(batch: Batch): Uint8Array {
    const records = new Uint8Array(batch.count * step);
    for (const field of fields) {
      if (encodeField(records, step, field, batch.column(field.name)) < 0) continue;
      throw new Error(`The attribute ${field.name} holds a value that is not of its type.`);
    }
    return records;
  }

  return (path) => {
    let count = 0;
    fs.writeFileSync(path, header(0));
    return {
      write(batch) {
        const points = roundedTo(steps, batch);
        fs.appendFileSync(path, ascii ? asText(points) : asBytes(points));
        count += batch.count;
      },
      close() {
        overwriteBytes(path, 0, Buffer.from(header(count)));
        return count;
      },
    };
  };
}
