// The flags that name files: declared CRSs, and a file of parameters.
import fs from "node:fs";
import path from "node:path";
import type { Crs, Json } from "../../app/contract/data.ts";
import { messageOf, Refusal } from "../../app/common/errors.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { decodeText, requirePath } from "../../app/engine/text-files.ts";
import { parsePortableJson } from "../../app/project/portable-json.ts";

/** `FILE=CRS`. Either may hold an `=`, so the file ends where the text first names one that exists. */
export function parseDeclaration(text: string): [file: string, crs: Crs] {
  for (const { index } of text.matchAll(/=(?=.)/g)) {
    if (fs.existsSync(text.slice(0, index))) return [text.slice(0, index), text.slice(index + 1)];
  }
  throw new Refusal(
    `--declare needs FILE=CRS with a file that exists, such as dem.asc=EPSG:32633, not "${text}".`,
  );
}

export function readParamsFile(file: string): Params {
  if (file !== "-") requirePath(file);
  let params: Json;
  try {
    params = parsePortableJson(
      decodeText(fs.readFileSync(file === "-" ? 0 : file), { name: file }),
      path.dirname(file),
    ) as Json;
  } catch (error) {
    throw new Refusal(
      `The parameters in ${file} cannot be read: ${messageOf(error)}. It must be a JSON file.`,
    );
  }
  if (typeof params === "object" && params !== null && !Array.isArray(params)) return params;
  throw new Refusal(`${file} must hold one JSON object, such as {"radius": 4}.`);
}
