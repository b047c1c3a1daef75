// The cover factor and the land use that a parcel gets from its crop.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { listed } from "../../../common/numbers.ts";
import { isNumeric } from "../../../io/vector/index.ts";
import { matchKeys, nearMisses, type KeyColumn } from "../../../math/keys.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";
import type { LayerOf, Site } from "./site.ts";

interface Crop {
  c?: number;
  landUse?: "pasture" | "forest";
}

/** The figures are European means (Panagos et al. 2015). */
const GROUPS = new Map<string, Crop>([
  ["cereal", { c: 0.2 }],
  ["maize", { c: 0.38 }],
  ["rice", { c: 0.15 }],
  ["root-crop", { c: 0.34 }],
  ["oilseed", { c: 0.28 }],
  ["arable", { c: 0.233 }],
  ["vineyard", { c: 0.3527 }],
  ["orchard", { c: 0.2188 }],
  ["olive", { c: 0.2273 }],
  ["grass", { landUse: "pasture" }],
  ["forest", { landUse: "forest" }],
]);
const GROUP_NAMES = [...GROUPS.keys()].join(", ");

const COVER_FACTOR_NAMES = ["c", "c_factor", "cover_factor"];

const groupNamed = (text: string) => GROUPS.get(text.toLowerCase().replace(/[ _]/g, "-"));
const quotedList = (names: string[]) =>
  listed(
    names.map((name) => `"${name}"`),
    Infinity,
  );

/** The crop of each key, or undefined for one that the table lacks. */
function lookUpCrops(input: TableInput, keys: KeyColumn, feedback: Feedback) {
  const table = input.open({ required: ["crop"] });
  const [crop, group, c] = [
    table.column("crop"),
    table.find("group"),
    table.find({ names: COVER_FACTOR_NAMES }),
  ];
  const data = table.read({ texts: [crop, group, c], numbers: [c] });
  const names = data.texts(crop);
  const crops = names.map((_, i): Crop => {
    const groupName = group ? data.texts(group)[i] : "";
    const own = c ? data.numbers(c)[i] : NaN;
    const ofGroup = groupNamed(groupName);
    if (groupName && !ofGroup)
      throw data.refusal(i, group!, `is no group of crops. Choose one of ${GROUP_NAMES}.`);
    if (own < 0 || own > 1) throw data.refusal(i, c!, "is no cover factor. Give one from 0 to 1.");
    if (!Number.isNaN(own)) return { ...ofGroup, c: own };
    if (ofGroup) return ofGroup;
    throw data.refusal(
      i,
      crop,
      'has neither a "group" nor a "c". Give it one in a column of that name.',
    );
  });
  const failed = names.filter((_, i) => c && data.texts(c)[i].startsWith("#"));
  if (failed.length > 0) {
    feedback.warn(
      `${table.label} has a spreadsheet error in place of the cover factor of ${quotedList(failed)}, so that of the group was used. Correct or empty the cell.`,
    );
  }
  const found = matchKeys([keys], [{ values: names }]).map(([row, repeated]) => {
    if (repeated === undefined) return crops[row] as Crop | undefined;
    throw data.refusal(
      repeated,
      crop,
      `is repeated, so it has several rows: row ${data.rows[row]} has it too. Keep one of them.`,
    );
  });
  return { names, found };
}

/** Gives the parcels, in place, the C and land use of their crops where they have none of their own. */
export function applyCrops(
  { params, feedback }: Site,
  layer: LayerOf<"parcels"> | undefined,
): void {
  const { crops: table, fields } = params;
  if (!table && !fields?.parcels?.crop) return;
  if (!layer) return feedback.warn("Crops act on parcels, and the model has none. Add parcels.");
  const field = layer.fieldOf("crop");
  if (!field) {
    throw new Refusal(
      `${layer.name} has no field "crop" to look up in ${table!.name}. Choose the field that holds the crop ("fields"): ${quotedList(layer.fields.map(({ name }) => name))}.`,
      "parcels",
    );
  }
  const parcels = layer.shapes.filter(({ values }) => values.crop !== undefined);
  const keys = parcels.map(({ attributes }) => String(attributes![field.name]).trim());
  const { names, found } = table
    ? lookUpCrops(table, { values: keys, numeric: isNumeric(field) }, feedback)
    : { names: [], found: keys.map(groupNamed) };

  const unlisted = [...new Set(keys.filter((_, i) => !found[i]))];
  if (unlisted.length > 0) {
    unlisted.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const causes = nearMisses(unlisted, names).join(" and ");
    const cure = table
      ? `Add a row for each to ${table.name}.${causes && ` Some differ from a row only in ${causes}.`}`
      : `With no table of crops ("crops"), the field must hold the groups ${GROUP_NAMES}.`;
    throw new Refusal(
      `The field "${field.name}" of ${layer.name} holds crops that are not listed: ${quotedList(unlisted)}. ${cure}`,
      "crops",
    );
  }
  parcels.forEach(({ values }, i) => {
    values.c ??= found[i]!.c;
    values.land_use ??= found[i]!.landUse;
  });
}
