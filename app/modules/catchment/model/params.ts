// The parameters of `catchment.prepare`, in the steps of its dialog.
import { p, type Common, type Parsed, type ParamSet } from "../../../sdk/params.ts";
import { modelParams } from "../../erosion/index.ts";
import { resultCrsInput } from "../../../sdk/inputs/map.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { gaugeParams } from "../factors/rain-gauge.ts";
import { stripKtcParam } from "../grass-strips.ts";
import { fieldsParam, FRACTION } from "../layers/attributes.ts";
import { LAYERS, type LayerName } from "../layers/specs.ts";
import { layerParams } from "../layers/vectors.ts";
import { numberOrRaster } from "../params.ts";
import { terrainInput } from "../../../sdk/terrain/terrain-input.ts";
import { R_UNIT } from "../units.ts";

function adding<Set extends ParamSet>(common: Partial<Common>, params: Set): Set {
  const entries = Object.entries(params).map(([name, spec]) => [name, { ...spec, ...common }]);
  return Object.fromEntries(entries) as Set;
}

const layer = <const Name extends LayerName>(name: Name, advanced = false) =>
  layerParams(name, LAYERS[name], {
    optional: true,
    advanced,
    needs: { with: "outline", covers: true },
  });

const more = <const Value>(label: string, help: string, value: Value) =>
  ({ label, help, default: value, advanced: true }) as const;

const FOR_FLANDERS = "The default holds for Flanders with cells of 20 m: calibrate it elsewhere.";
const WITH_SOIL_LOSS = { model: ["annual", "event", "calibration"] };

const terrain = {
  dtm: terrainInput({ label: "Terrain model", help: "It must reach past the outline." }),
  ...layerParams("outline", LAYERS.outline, {
    madeBy: "catchment.delineate",
    needs: { with: ["crs", "dtm"], covers: true },
  }),
  cellSize: p.number({
    label: "Cell size",
    help: "The model's usual coefficients were fitted at 20 m.",
    unit: "m",
    above: 0,
    default: 20,
  }),
  k: numberOrRaster(
    { min: 0 },
    {
      label: "Soil erodibility K",
      help: "Loess has about 0.04 in tonnes, or 40 in kilograms.",
      madeBy: "catchment.erodibility",
      neededIfShown: true,
      optional: true,
      when: WITH_SOIL_LOSS,
    },
  ),
  kUnit: p.choice({
    label: "Unit of K",
    help: "Maps made for WaTEM/SEDEM are in kilograms.",
    options: { t: "t h MJ⁻¹ mm⁻¹", kg: "kg h MJ⁻¹ mm⁻¹" },
    default: "t",
    when: WITH_SOIL_LOSS,
  }),
  rFactor: numberOrRaster(
    { min: 0, unit: R_UNIT },
    {
      label: "Rainfall erosivity R",
      help: "Of a year, or of the storm. By default 1250, which is for Flanders.",
      madeBy: "catchment.erosivity",
      optional: true,
      when: WITH_SOIL_LOSS,
    },
  ),
  smoothDtm: p.boolean(
    more("Smooth the terrain", "Over 3 × 3 cells, but not across parcel borders.", false),
  ),
  margin: p.number({
    ...more("Margin around the outline", "It is at least two cells.", 100),
    unit: "m",
    min: 0,
  }),
  crs: resultCrsInput({
    needs: { map: "metres" },
    label: "Coordinate system of the model",
    help: "Projected, in metres. By default that of the terrain model.",
    optional: true,
    advanced: true,
  }),
};

const landUse = {
  ...layer("parcels"),
  crops: tableInput({
    label: "Table of crops",
    help: "With the columns crop, and group or c. It gives each parcel its C by its field crop.",
    optional: true,
  }),
  landUse: rasterInput({
    needs: { bounded: true },
    label: "Land use outside the parcels",
    help: "10 field, -2 infrastructure, -3 forest, -4 pasture, -5 water, -6 grass strip. By default all is field.",
    madeBy: "catchment.land-cover",
    optional: true,
  }),
  cFactor: numberOrRaster(FRACTION, {
    label: "Cover factor C",
    help: "For cells whose parcel gives none. By default it follows the land use.",
    optional: true,
  }),
  ...layer("roads"),
  ...layer("buildings"),
  ...layer("water"),
  parcelRule: p.choice({
    ...more("A parcel takes", "The Flemish ktc values were fitted on touched cells.", "centre"),
    options: { centre: "The cells whose centre it holds", touched: "Every cell that it touches" },
  }),
  pFactor: numberOrRaster(
    { min: 0 },
    more("Practice factor P", "Below 1 for terraces and the like.", 1),
  ),
  cField: p.number({
    ...more("C of a field", "Where neither parcel nor map gives one.", 0.37),
    ...FRACTION,
  }),
  cGrass: p.number({ ...more("C of grass", "For pasture and grass strips.", 0.01), ...FRACTION }),
  cForest: p.number({
    ...more("C of forest", "Where neither parcel nor map gives one.", 0.001),
    ...FRACTION,
  }),
};

const rivers = {
  ...layer("rivers"),
  riverDirection: p.choice({
    label: "The rivers flow",
    help: "Choose downhill if some lines were drawn against the flow. A sound network is never turned.",
    options: { drawn: "As they are drawn", downhill: "Downhill" },
    default: "drawn",
  }),
  // An outlet may lie just outside the outline, and is then moved.
  ...layerParams("outlets", LAYERS.outlets, { optional: true, needs: { with: "outline" } }),
  ...layer("endpoints", true),
  endpointEfficiency: p.number({
    ...more("Part that sewers capture", "For those that have no efficiency of their own.", 1),
    ...FRACTION,
  }),
  sewersOnPavedOnly: p.boolean(
    more("Sewers only on paved cells", "Those of paved roads and buildings.", false),
  ),
  ...layer("tubedRivers", true),
  ...layer("forcedRouting", true),
  forcedPath: p.choice({
    ...more("Pipes and forced routes lead", "How their lines become links between cells.", "ends"),
    options: { ends: "From start to end", vertices: "From vertex to vertex" },
  }),
};

const measures = {
  ...layer("grassStrips"),
  ...layer("buffers"),
  ...layer("ditches"),
  ...layer("dams"),
  ...layer("tillageMeasures"),
  sourceMeasures: p.boolean({
    label: "Reduce C for measures on the parcels",
    help: "By the c_reduct of each parcel or tillage measure.",
    default: false,
  }),
  stripKtc: stripKtcParam,
  expandStrips: p.choice({
    ...more(
      "Move strips off rivers and roads",
      "Gives back the cells that these have swallowed.",
      "none",
    ),
    options: {
      none: "No",
      all: "To all neighbours",
      cardinal: "To the side neighbours",
      diagonal: "To the diagonal neighbours",
    },
  }),
  stripParcels: p.choice({
    ...more("Parcels that are strips", "Those that a known strip covers by over 75 %.", "keep"),
    options: { keep: "Keep them", remove: "Remove them", "to-field": "Make them fields" },
  }),
  ...adding({ when: { stripParcels: ["remove", "to-field"] } }, layer("knownStrips", true)),
  ...layer("bufferOutlets", true),
};

const eventTime = (label: string, help: string) =>
  p.text({ label, help, placeholder: "2021-07-14 16:30", optional: true });

const event = {
  soilGroup: numberOrRaster(
    { integer: true, min: 1, max: 4 },
    { label: "Hydrological soil group", help: "The groups A to D as 1 to 4.", optional: true },
  ),
  rainfall: tableInput({
    fills: { tableOptions: "tableOptions" },
    label: "Rain of the storm",
    help: "Minutes from 0 and mm, in even steps. Or a dated record, with a start and an end below.",
    optional: true,
  }),
  eventStart: eventTime("Start of the storm", "For a record with the columns time and rain_mm."),
  eventEnd: eventTime("End of the storm", "For such a record."),
  month: p.integer({
    label: "Month",
    help: "It sets the crops' cover. By default that of the start, or else May.",
    min: 1,
    max: 12,
    optional: true,
  }),
  antecedentRain: p.number({
    ...more("Rain in the days before", "A dated record gives this itself.", 0),
    unit: "mm",
    min: 0,
  }),
  antecedentDays: p.number({
    ...more("Days before the storm", "Over which a dated record is summed.", 5),
    unit: "days",
    min: 0,
  }),
  streamVelocity: p.number({
    ...more("Speed in the river", "Over land it is 0.3 m/s.", 0.3),
    unit: "m/s",
    above: 0,
  }),
  timeStep: p.number({
    ...more("Longest time step", "It is shortened as far as stability needs.", 60),
    unit: "s",
    min: 1,
  }),
  endTime: p.integer({
    label: "Length of the run",
    help: "By default until two hours after the rain.",
    unit: "min",
    min: 1,
    optional: true,
    advanced: true,
  }),
  cnTable: tableInput({
    label: "Table of curve numbers",
    help: "With the columns CNmaxID and CNmax_1 to CNmax_4, in place of the built-in one.",
    optional: true,
    advanced: true,
  }),
  ...gaugeParams,
};

const ktcRange = (label: string) =>
  p.list(p.number({ label, unit: "m", min: 0 }), {
    label,
    help: "The range to try.",
    places: ["from", "to"],
    default: [0, 20],
  });

const calibration = {
  ktcLowRange: ktcRange("Range of the low ktc"),
  ktcHighRange: ktcRange("Range of the high ktc"),
  steps: p.integer({
    label: "Steps",
    help: "Into how many each range is divided.",
    min: 1,
    default: 20,
  }),
};

const model = {
  model: p.choice({
    label: "Kind of model",
    help: "A storm also gives hydrographs. A calibration tries many pairs of ktc.",
    options: {
      annual: "A mean year",
      event: "One storm",
      routing: "Only the paths of the water",
      calibration: "Calibration of ktc",
    },
    default: "annual",
  }),
  ktcLow: p.number({
    label: "Low ktc",
    help: `Transport on grass and in forest. ${FOR_FLANDERS}`,
    unit: "m",
    min: 0,
    default: 3,
  }),
  ktcHigh: p.number({
    label: "High ktc",
    help: `Transport on arable land. ${FOR_FLANDERS}`,
    unit: "m",
    min: 0,
    default: 12,
  }),
  ...adding({ when: { model: ["event"] } }, event),
  ...adding({ when: { model: ["calibration"] } }, calibration),
  ktcLimit: p.number({
    ...more("Limit of C for the low ktc", "Above it, the high ktc holds.", 0.1),
    ...FRACTION,
  }),
  ktcSource: p.choice({
    ...more("The ktc map is made", "One that the run makes ignores the widths of strips.", "map"),
    options: { map: "Here", engine: "By the run" },
  }),
  lModel: p.choice({
    ...more("Slope length factor L", "The exponent that is used.", "van-oost"),
    options: { "van-oost": "Van Oost (2003)", mccool: "McCool (1989)" },
  }),
  sModel: p.choice({
    ...more("Slope steepness factor S", "The formula that is used.", "nearing"),
    options: { nearing: "Nearing (1997)", mccool: "McCool (1987)" },
  }),
  capacityModel: p.choice({
    ...more("Transport capacity", "Each formula needs its own ktc values.", "van-oost"),
    options: { "van-oost": "Van Oost (2000)", verstraeten: "Verstraeten (2007)" },
  }),
  bulkDensity: p.integer({
    ...more("Bulk density", "Turns kilograms into millimetres of soil.", 1350),
    unit: "kg/m³",
    min: 1,
  }),
  set: {
    ...modelParams.set,
    label: "Other keys of the ini",
    help: 'They are applied last. For example, "parcel connectivity cropland" and 80.',
    editor: undefined,
    advanced: true,
  },
};

export const prepareParams = {
  ...adding({ section: "Terrain, soil and rain" }, terrain),
  ...adding({ section: "Land use" }, landUse),
  ...adding({ section: "Rivers" }, rivers),
  ...adding({ section: "Measures" }, measures),
  ...adding({ section: "Model" }, model),
  fields: fieldsParam(LAYERS),
};

export type PrepareParams = Parsed<typeof prepareParams>;
