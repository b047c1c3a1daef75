// The parameters of every tool that writes or grids a cloud.
import { p } from "../params.ts";

const forLas = { when: { format: ["las", "laz"] }, optional: true, advanced: true } as const;
const coordinateStep = p.number({ label: "Step", unit: "map units", above: 0 });

/** Write the cloud with `saveCloud`. */
export const cloudOutputParams = {
  format: p.choice({
    label: "File format",
    help: "LAZ holds the same as LAS in about a fifth of the space.",
    options: { las: "LAS", laz: "LAZ (compressed)", ply: "PLY", csv: "CSV (text)" },
    default: "las",
    advanced: true,
  }),
  pointFormat: p.integer({
    label: "LAS point format",
    help: "Sets which standard attributes are stored. By default that of the input.",
    min: 0,
    max: 10,
    ...forLas,
  }),
  version: p.choice({
    label: "LAS version",
    help: "By default that of the input, or the lowest that the point format allows.",
    options: { "1.2": "1.2", "1.3": "1.3", "1.4": "1.4" },
    ...forLas,
  }),
  scale: p.list(coordinateStep, {
    label: "Coordinate step",
    help: "Coordinates are rounded to this: one number, or three for x, y and z. By default the input's.",
    single: true,
    minLength: 1,
    maxLength: 3,
    optional: true,
    advanced: true,
  }),
  plyEncoding: p.choice({
    label: "PLY encoding",
    help: "Binary is smaller and faster. Text can be read in an editor.",
    options: { binary: "Binary", ascii: "Text" },
    default: "binary",
    when: { format: ["ply"] },
    advanced: true,
  }),
  attributes: p.list(p.field({ label: "Attribute", of: "cloud" }), {
    label: "Attributes to write",
    help: "The columns of the file. By default all.",
    when: { format: ["ply", "csv"] },
    optional: true,
    advanced: true,
  }),
};

export const extentParam = p.extent({
  label: "Extent",
  help: "The area to cover. By default it is that of the points, on multiples of the cell size.",
  of: "cloud",
  optional: true,
  advanced: true,
});
