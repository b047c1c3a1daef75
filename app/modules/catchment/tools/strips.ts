// Two tools that make a layer of grass strips.
import type { Crs } from "../../../contract/data.ts";
import type { Feedback } from "../../../contract/feedback.ts";
import type { FieldType, Geometry } from "../../../contract/geometry.ts";
import { p } from "../../../contract/params.ts";
import { defineTool, type ToolContext } from "../../../contract/tool.ts";
import { warnIfNoCrs } from "../../../io/crs.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { bufferOf, overlapWith, unionOf } from "../../../io/vector/overlay.ts";
import { fieldsOf, STRIP_STYLE } from "../display.ts";
import { rectangleWidth } from "../grass-strips.ts";
import { fieldsParam, type Attribute } from "../layers/attributes.ts";
import { areaOf, nearby, perimeterOf } from "../layers/shapes.ts";
import { PARCEL_USE } from "../layers/specs.ts";
import { layerParams, layerRequest, NUMBERED, readLayer, type Layer } from "../layers/vectors.ts";
import { M2_PER_HA, requireMetres } from "../units.ts";

/** Parcels that only touch a strip may overlap it by this much through rounding. */
const LEAST_AREA_M2 = 1e-6;

interface Strip {
  geometry: Geometry;
  attributes: Record<string, number>;
}

const STRIP_RESULT = {
  values: {
    strips: { label: "Strips", headline: true },
    areaHa: { label: "Area", unit: "ha", headline: true },
  },
  outputs: { strips: { label: "Grass strips", kind: "vector", style: STRIP_STYLE, show: true } },
} as const;

function requireMetric(
  { crs, name }: Pick<Layer, "crs" | "name">,
  parameter: string,
  feedback: Feedback,
) {
  requireMetres(crs, name, "reproject it to a projected CRS in metres", parameter);
  warnIfNoCrs(crs, name, feedback);
}

function stripResult(
  strips: Strip[],
  crs: Crs | null,
  types: Record<string, FieldType>,
  context: ToolContext,
) {
  const schema = { crs, type: "MultiPolygon" as const, fields: fieldsOf(types) };
  const path = writeVector(context.output("grass_strips.gpkg"), schema, strips);
  const areaHa = areaOf(unionOf(strips.map(({ geometry }) => geometry))) / M2_PER_HA;
  return {
    values: { strips: strips.length, areaHa },
    outputs: { strips: path },
    next: [
      {
        label: "Try them on a model",
        tool: "catchment.scenario",
        adds: true,
        params: { grassStrips: path },
      },
      {
        label: "Use them in a new model",
        tool: "catchment.prepare",
        adds: true,
        params: { grassStrips: path },
      },
    ],
  };
}

const BANK_LAYERS = {
  lines: {
    label: "Rivers or ditches",
    help: "Strips are laid on both sides.",
    kinds: ["line"],
    attributes: NUMBERED,
  },
  parcels: {
    label: "Parcels",
    help: "Keeps the strips to fields, with one strip for each.",
    kinds: ["polygon"],
    attributes: { ...NUMBERED, land_use: PARCEL_USE },
  },
} as const;

export const bankStrips = defineTool({
  id: "catchment.bank-strips",
  title: "Grass strips along banks",
  summary: "Lays grass strips along rivers, ditches or roads.",
  help: `A strip is drawn wider than it is, so that it takes the cells on the bank and not only those of the river. Its true width is stored with it, and decides how much it traps.

With parcels, only fields get a strip, and each strip has its parcel's number.`,
  tags: ["buffer strip", "riparian", "filter strip", "measure"],
  params: {
    ...layerParams("lines", BANK_LAYERS.lines, {}),
    ...layerParams("parcels", BANK_LAYERS.parcels, { optional: true }),
    width: p.number({
      label: "Width",
      help: "The true width of the grass.",
      unit: "m",
      above: 0,
      default: 20,
    }),
    reach: p.number({
      label: "Drawn to each side",
      help: "About one cell of the model.",
      unit: "m",
      above: 0,
      default: 20,
    }),
    fields: fieldsParam(BANK_LAYERS),
  },
  ...STRIP_RESULT,

  async run(params, context) {
    const lines = await readLayer(BANK_LAYERS.lines, layerRequest(params, "lines", context));
    requireMetric(lines, "lines", context);
    let shapes = lines.shapes.flatMap(({ nr, geometry: line }) => {
      const geometry = bufferOf(line, params.reach);
      return geometry ? { nr, geometry } : [];
    });
    if (params.parcels) {
      const parcels = await readLayer(BANK_LAYERS.parcels, {
        ...layerRequest(params, "parcels", context),
        toCrs: lines.crs,
      });
      const banksNear = nearby(shapes);
      shapes = parcels.shapes.flatMap(({ nr, geometry: parcel, values }, i) => {
        context.progress(i / parcels.shapes.length);
        if ((values.land_use ?? "field") !== "field") return [];
        const banks = unionOf(banksNear(parcel).map(({ geometry }) => geometry));
        const geometry = banks && overlapWith(parcel)(banks);
        return geometry && areaOf(geometry) > LEAST_AREA_M2 ? { nr, geometry } : [];
      });
    }
    if (shapes.length === 0)
      context.warn("No strip was made. Check that fields lie within reach of the lines.");
    const strips = shapes.map(({ nr, geometry }) => ({
      geometry,
      attributes: { nr, width: params.width, scale_ktc: 1, area_m2: areaOf(geometry) },
    }));
    return stripResult(
      strips,
      lines.crs,
      { nr: "integer", width: "real", scale_ktc: "integer", area_m2: "real" },
      context,
    );
  },
});

const CANDIDATES = {
  parcels: {
    label: "Parcels",
    help: "The shapes to search among.",
    kinds: ["polygon"],
    attributes: NUMBERED,
  },
} as const;

const IS_ONE: Attribute<boolean> = {
  label: "Candidate",
  aliases: [],
  expects: "any value",
  parse: (text) => Number(text) === 1,
};

export const findStrips = defineTool({
  id: "catchment.find-strips",
  title: "Find grass strips among parcels",
  summary: "Picks out the long, narrow parcels that are likely to be grass strips.",
  help: `A parcel's width is the short side of the rectangle with the same perimeter and area. Its thinness is 4π · area / perimeter², which is 1 for a circle, and its aspect is width over length. A strip is below all three limits.

Shape alone cannot tell grass from a narrow crop or a track: mark the grass parcels with 1 in a field, if you know them.`,
  tags: ["buffer strip", "thinness", "shape", "narrow"],
  params: {
    ...layerParams("parcels", CANDIDATES.parcels, {}),
    flagField: p.field({
      label: "Only where this field is 1",
      help: "Such as a field that marks grass. By default all parcels are candidates.",
      of: "parcels",
      optional: true,
    }),
    maxWidth: p.number({
      label: "Narrower than",
      help: "Wider parcels are no strips.",
      unit: "m",
      above: 0,
      default: 25,
    }),
    minArea: p.number({
      label: "At least",
      help: "Leaves out slivers.",
      unit: "m²",
      min: 0,
      default: 0,
    }),
    maxThinness: p.number({
      label: "Thinness below",
      help: "A square has 0.79, and a strip of 1 by 10 has 0.26.",
      above: 0,
      default: 0.5,
      advanced: true,
    }),
    maxAspect: p.number({
      label: "Aspect below",
      help: "Width over length.",
      above: 0,
      default: 0.25,
      advanced: true,
    }),
    fields: fieldsParam(CANDIDATES),
  },
  ...STRIP_RESULT,

  async run(params, context) {
    const { flagField, maxThinness, maxWidth, maxAspect, minArea } = params;
    const parcels = await readLayer(
      { ...CANDIDATES.parcels, attributes: { ...NUMBERED, isCandidate: IS_ONE } },
      {
        ...layerRequest(params, "parcels", context),
        fields: { ...params.fields?.parcels, isCandidate: flagField },
      },
    );
    requireMetric(parcels, "parcels", context);
    const strips = parcels.shapes.flatMap(({ nr, geometry, values }) => {
      const [perimeter, area] = [perimeterOf(geometry), areaOf(geometry)];
      const width = rectangleWidth(perimeter, area);
      const [thinness, aspect] = [(4 * Math.PI * area) / perimeter ** 2, width ** 2 / area];
      const isStrip =
        thinness < maxThinness && width < maxWidth && aspect < maxAspect && area >= minArea;
      if (!isStrip || (flagField && !values.isCandidate)) return [];
      return { geometry, attributes: { nr, width, thinness, aspect, area_m2: area, scale_ktc: 1 } };
    });
    if (strips.length === 0)
      context.warn("No parcel is a strip by these limits. Raise them to find more.");
    return stripResult(
      strips,
      parcels.crs,
      {
        nr: "integer",
        width: "real",
        thinness: "real",
        aspect: "real",
        area_m2: "real",
        scale_ktc: "integer",
      },
      context,
    );
  },
});
