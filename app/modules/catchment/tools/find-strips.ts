import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rectangleWidth } from "../grass-strips.ts";
import { fieldsParam, type Attribute } from "../layers/attributes.ts";
import { areaOf, perimeterOf } from "../layers/shapes.ts";
import { Layer, layerParams, NUMBERED } from "../layers/vectors.ts";
import { STRIP_RESULT, stripResult } from "../strip-layer.ts";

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
    ...layerParams("parcels", CANDIDATES.parcels, { needs: { map: "metres" } }),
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

  run(params, context) {
    const { flagField, maxThinness, maxWidth, maxAspect, minArea } = params;
    const parcels = new Layer(
      params.parcels,
      { ...CANDIDATES.parcels, attributes: { ...NUMBERED, isCandidate: IS_ONE } },
      {
        parameter: "parcels",
        fields: { parcels: { ...params.fields?.parcels, isCandidate: flagField } },
      },
    );
    const strips = parcels.shapes.flatMap(({ nr, geometry, values, attributes: kept }) => {
      const [perimeter, area] = [perimeterOf(geometry), areaOf(geometry)];
      const width = rectangleWidth(perimeter, area);
      const [thinness, aspect] = [(4 * Math.PI * area) / perimeter ** 2, width ** 2 / area];
      const isStrip =
        thinness < maxThinness && width < maxWidth && aspect < maxAspect && area >= minArea;
      if (!isStrip || (flagField && !values.isCandidate)) return [];
      return {
        geometry,
        kept,
        attributes: { nr, width, thinness, aspect, area_m2: area, scale_ktc: 1 },
      };
    });
    if (strips.length === 0)
      context.warn("No parcel is a strip by these limits. Raise them to find more.");
    return stripResult(
      strips,
      parcels,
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
