// The keys that name folders and files.
import { p } from "../../../sdk/params.ts";
import { map, table } from "./fields.ts";

const DIRECTIONS = "1 north, 2 north-east and so on to 8; 0 for none.";

export const FOLDER_KEYS = {
  "input directory": p.folder({
    label: "Folder of the inputs",
    help: "File names start from here. It is itself relative to the ini's folder.",
    default: ".",
  }),
  "output directory": p.text({
    label: "Output folder of WaTEM/SEDEM",
    help: "Kept for that program. Thalweg puts results with the project.",
    optional: true,
  }),
};

export const FILE_KEYS = {
  "dtm filename": map("Terrain model", "Heights in metres. Every other map must be on its grid."),
  "parcel filename": map(
    "Land cover",
    "Field numbers above 0; 0 outside, -1 river, -2 road, -3 forest, -4 pasture, -5 water, -6 grass strip.",
  ),
  "c factor map filename": map(
    "Cover factor C",
    "From 0 to 1. A map, or one number for all cells.",
  ),
  "p factor map filename": map("Practice factor P", "1 without measures. A map or a number."),
  "k factor filename": map(
    "Erodibility K",
    "In kg h MJ⁻¹ mm⁻¹, about 40 on loess. A map or a number.",
  ),
  "r factor map filename": map("Erosivity map", "Optional. It replaces the single R factor."),
  "ktc map filename": map(
    "Transport coefficient ktc",
    "In metres. Not needed if it is made from C.",
  ),
  "ktil map filename": map("Tillage coefficient ktil", "In kg m⁻¹ yr⁻¹, for tillage erosion."),
  "river segment filename": map("River segments", "The segment's number on each river cell."),
  "river routing filename": map("River directions", `On river cells: ${DIRECTIONS}`),
  "adjectant segments": table("Adjacent segments", "A text table with the columns from and to."),
  "upstream segments": table(
    "Upstream segments",
    "A text table with the columns edge, upstream_edge and proportion.",
  ),
  "buffer map filename": map(
    "Buffer basins",
    "A basin's number on its outlet cell, and its extension id on its other cells.",
  ),
  "ditch map filename": map("Ditches", DIRECTIONS),
  "dam map filename": map("Guiding dams", DIRECTIONS),
  "sewer map filename": map("Sewer inlets", "The fraction that each cell captures, from 0 to 1."),
  "outlet map filename": map("Outlets", "The numbers 1, 2, … on the cells whose load is wanted."),
  "tillage direction filename": map("Tillage direction", "Degrees from north, or -1 if unknown."),
  "oriented roughness filename": map("Furrow roughness", "In centimetres."),
  "cn map filename": map("Curve numbers", "From 0 to 100, for the storm."),
  "rainfall filename": table("Rainfall", "A text table of minutes, and mm since the row before."),
};
