import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { bufferOf, overlapWith, unionOf } from "../../../io/vector/overlay.ts";
import { fieldsParam } from "../layers/attributes.ts";
import { areaOf, nearby } from "../layers/shapes.ts";
import { PARCEL_USE } from "../layers/specs.ts";
import { Layer, layerParams, NUMBERED } from "../layers/vectors.ts";
import { STRIP_RESULT, stripResult } from "../strip-layer.ts";

/** Parcels that only touch a strip may overlap it by this much through rounding. */
const LEAST_AREA_M2 = 1e-6;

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
    ...layerParams("lines", BANK_LAYERS.lines, { needs: { map: "metres" } }),
    ...layerParams("parcels", BANK_LAYERS.parcels, { optional: true, needs: { with: "lines" } }),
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

  run(params, context) {
    const { fields } = params;
    const lines = new Layer(params.lines, BANK_LAYERS.lines, { parameter: "lines", fields });
    let { keptFields } = lines;
    let shapes = lines.shapes.flatMap(({ nr, geometry: line, attributes: kept }) => {
      const geometry = bufferOf(line, params.reach);
      return geometry ? { nr, geometry, kept } : [];
    });
    if (params.parcels) {
      const parcels = new Layer(params.parcels, BANK_LAYERS.parcels, {
        parameter: "parcels",
        fields,
      });
      keptFields = parcels.keptFields;
      const banksNear = nearby(shapes);
      shapes = parcels.shapes.flatMap(({ nr, geometry: parcel, values, attributes: kept }, i) => {
        context.progress(i / parcels.shapes.length);
        if ((values.land_use ?? "field") !== "field") return [];
        const banks = unionOf(banksNear(parcel).map(({ geometry }) => geometry));
        const geometry = banks && overlapWith(parcel)(banks);
        return geometry && areaOf(geometry) > LEAST_AREA_M2 ? { nr, geometry, kept } : [];
      });
    }
    if (shapes.length === 0)
      context.warn("No strip was made. Check that fields lie within reach of the lines.");
    const strips = shapes.map(({ nr, geometry, kept }) => ({
      geometry,
      kept,
      attributes: { nr, width: params.width, scale_ktc: 1, area_m2: areaOf(geometry) },
    }));
    return stripResult(
      strips,
      { crs: lines.crs, keptFields },
      { nr: "integer", width: "real", scale_ktc: "integer", area_m2: "real" },
      context,
    );
  },
});
