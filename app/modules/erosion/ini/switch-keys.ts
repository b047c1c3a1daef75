// The keys that choose what is computed and what is written.
import { p } from "../../../sdk/params.ts";
import { flag } from "./fields.ts";

export const COMPATIBILITIES = {
  none: "Corrected model",
  "watem-sedem-5": "Reproduce WaTEM/SEDEM 5, known errors included",
} as const;

export const OPTION_KEYS = {
  "only routing": flag("Routing only", "Stops after the upstream area and the LS factor."),
  "calculate tillage erosion": flag("Tillage erosion", "Adds the soil that ploughing moves."),
  "l model": p.choice({
    label: "Slope length factor L",
    help: "What its exponent depends on.",
    options: {
      Desmet1996_Vanoost2003: "Upstream area (Van Oost 2003)",
      Desmet1996_McCool: "Slope (McCool 1989)",
    },
    default: "Desmet1996_Vanoost2003",
  }),
  "s model": p.choice({
    label: "Steepness factor S",
    help: "One smooth curve, or two straight lines.",
    options: { Nearing1997: "Nearing 1997", McCool1987: "McCool 1987" },
    default: "Nearing1997",
  }),
  "tc model": p.choice({
    label: "Transport capacity",
    help: "Each needs its own calibrated ktc.",
    options: { VanOost2000: "Van Oost 2000", Verstraeten2007: "Verstraeten 2007" },
    default: "VanOost2000",
  }),
  compatibility: p.choice({
    label: "Model version",
    help: "Coefficients that were calibrated with WaTEM/SEDEM contain its errors.",
    options: COMPATIBILITIES,
    default: "none",
  }),
};

export const EXTENSION_KEYS = {
  "cardinal routing river": flag(
    "Only side neighbours drain into a river",
    "Else cells that touch it by a corner do too.",
    true,
  ),
  "river routing": flag("Route along the river", "Needs segments, directions and both tables."),
  "output per river segment": flag("Loads by river segment", "Needs the map of segments."),
  "manual outlet selection": flag("Outlets from a map", "Else one outlet is found."),
  "include buffers": flag(
    "Include buffer basins",
    "Needs their map, their number and their settings.",
  ),
  "buffer reduce area": flag("Basins reduce the upstream area", "By their trapping efficiency."),
  "include ditches": flag("Include ditches", "Water follows them, and nothing settles in them."),
  "include dams": flag("Include guiding dams", "Water follows them, as over grass."),
  "include sewers": flag("Include sewer inlets", "They take water and sediment out of the model."),
  "force routing": flag(
    "Include forced links",
    "For culverts and other paths that the terrain lacks.",
  ),
  "include tillage direction": flag("Runoff follows furrows", "Needs direction and roughness."),
  "adjusted slope": flag("Slope along the flow", "On cells that drain to a single target."),
  "create ktc map": flag("Make ktc from C", "From the low and high ktc and the limit of C."),
  "create ktil map": flag("Make ktil from C", "From the usual ktil and the threshold of C."),
  calibrate: flag("Calibration run", "Tries a grid of low and high ktc, and lists the totals."),
  "curve number": flag("Storm runoff", "Adds hydrographs. R should then be the storm's erosivity."),
  "convert output": flag("Coarser time series", "Sums the storm's series over the output step."),
  "estimate clay content": flag("Clay content", "Of the sediment in a storm."),
};

export const OUTPUT_KEYS = {
  "export .sgrd grids": flag("SAGA grids", "In place of Idrisi rasters."),
  "write aspect": flag("Aspect", "AspectMap, in radians from north."),
  "write slope": flag("Slope", "SLOPE, in radians."),
  "write upstream area": flag("Upstream area", "UPAREA, in m²."),
  "write ls factor": flag("LS factor", "LS, the effect of slope and slope length."),
  "write rusle": flag("Gross erosion", "RUSLE, in kg/m²."),
  "write sediment export": flag("Sediment flows", "In, out, capacity and export to the river."),
  "write water erosion": flag("Net erosion in kg and mm", "WATEREROS, for each cell."),
  "write routing table": flag("Routing", "The table of links, for arrows and source areas."),
  "write routing column/row": flag("Order of the cells", "From upstream to downstream."),
  "write rainfall excess": flag("Rainfall excess", "Remap, in mm, for the storm."),
  "write total runoff": flag("Total runoff", "In m³, for the storm."),
};
