// The vector layers of a model: what each is, and the attributes that it may have.
import type { GeometryKind } from "../../../contract/geometry.ts";
import { flag, FRACTION, numeric, oneOf, type AttributeSet } from "./attributes.ts";
import { NUMBERED, type LayerSpec } from "./vectors.ts";

function layer<Set extends AttributeSet = Record<never, never>>(
  label: string,
  kinds: GeometryKind | GeometryKind[],
  help: string,
  attributes = {} as Set,
): LayerSpec<Set> {
  return { label, help, kinds: [kinds].flat(), attributes };
}

/** The measures on a parcel that are either taken or not. */
export const TILLAGE_FLAGS = ["contour", "residue", "no_till", "micro_dams", "cover_crop"] as const;

export const PARCEL_USE = oneOf(
  "Land use",
  ["field", "infrastructure", "forest", "pasture", "water"],
  {
    10: "field",
    "-9999": "field",
    "-2": "infrastructure",
    "-3": "forest",
    "-4": "pasture",
    "-5": "water",
  },
  "landuse",
);

const C_REDUCTION = numeric("Reduction of C", FRACTION);

/** What the event model needs to know of a basin. */
export const BASIN_DESIGN = {
  volume: numeric("Volume", { above: 0, unit: "m³" }, "buffercap"),
  dam_height: numeric("Height of the dam", { above: 0, unit: "m" }, "hdam"),
  opening_height: numeric("Height of the opening", { min: 0, unit: "m" }, "hknijp"),
  opening_area: numeric("Area of the opening", { min: 0, unit: "m²" }, "dknijp"),
  discharge_coef: numeric("Discharge coefficient", { min: 0 }, "qcoef"),
  dam_width: numeric("Width of the overflow", { min: 0, unit: "m" }, "boverl"),
};

export const LAYERS = {
  outline: layer("Catchment outline", "polygon", "The area to model."),
  parcels: layer("Parcels", "polygon", "Their borders hold back runoff, and each has its crop.", {
    ...NUMBERED,
    crop: {
      label: "Crop",
      aliases: [],
      expects: "a crop of the table, or a group of crops",
      parse: (text: string) => text,
    },
    land_use: PARCEL_USE,
    c: numeric("Cover factor C", FRACTION, "c_crop", "c_factor"),
    c_reduct: C_REDUCTION,
    cn_type: numeric(
      "Crop type for curve numbers",
      { integer: true, min: 1, max: 11 },
      "cntype_id",
    ),
    hydro_cond: oneOf("Hydrological condition", ["poor", "fair", "good"], {}, "hydrocond"),
    contour: flag("Sown along the contours"),
    residue: flag("Crop residue", "gewasrest"),
    no_till: flag("No tillage", "ntkerend"),
    micro_dams: flag("Micro-dams"),
    cover_crop: flag("Cover crop"),
    crusting: numeric("Crusting", { min: 0, max: 5 }, "verslemp"),
  }),
  roads: layer("Roads", ["line", "polygon"], "Lines or polygons.", {
    paved: oneOf("Paved", ["1", "0"], { "-2": "1", "-7": "0", true: "1", false: "0" }),
  }),
  buildings: layer("Buildings", "polygon", "They take every cell that they touch."),
  water: layer("Open water", "polygon", "Ponds and lakes."),
  rivers: layer(
    "Rivers",
    "line",
    "Lines drawn with the flow. Sediment that reaches them is the yield.",
  ),
  tubedRivers: layer("Piped rivers", "line", "Each leads the flow from its start to its end."),
  outlets: layer("Outlets", "point", "Where loads are wanted. By default the model picks one."),
  grassStrips: layer("Grass strips", "polygon", "They may be narrower than a cell.", {
    ...NUMBERED,
    width: numeric("Width", { min: 0, unit: "m" }),
    scale_ktc: flag("Scale ktc by the width"),
  }),
  knownStrips: layer("Known grass strips", "polygon", "By default the grass strips above."),
  buffers: layer("Buffer basins", "polygon", "Each needs the percentage that it traps.", {
    ...NUMBERED,
    efficiency: numeric("Trapping efficiency", { min: 0, max: 100, unit: "%" }, "eff"),
    ...BASIN_DESIGN,
  }),
  bufferOutlets: layer(
    "Outlets of the basins",
    ["point", "polygon"],
    "By default each basin's lowest cell.",
  ),
  tillageMeasures: layer(
    "Tillage measures",
    "polygon",
    "Each holds for the parcels of which it covers over 75 %.",
    {
      category: oneOf("Kind of measure", TILLAGE_FLAGS, {
        ntkerend: "no_till",
        default: "no_till",
        contourzaaien: "contour",
        gewasrest: "residue",
        drempels: "micro_dams",
        groenbedekker: "cover_crop",
      }),
      c_reduct: C_REDUCTION,
    },
  ),
  ditches: layer("Ditches", "line", "Lines drawn with the flow."),
  dams: layer("Guiding dams", "line", "Lines drawn with the flow."),
  endpoints: layer("Sewers and outfalls", "line", "They take sediment out of the model.", {
    type_id: numeric("Kind (1 sewer, 2 ditch)", { integer: true, min: 1, max: 2 }),
    efficiency: numeric("Part that is captured", FRACTION),
  }),
  forcedRouting: layer(
    "Forced routes",
    "line",
    "Such as culverts: each leads the flow to its end.",
  ),
};

export type LayerName = keyof typeof LAYERS;
export type AttributesOf<Name extends LayerName> = (typeof LAYERS)[Name]["attributes"];
