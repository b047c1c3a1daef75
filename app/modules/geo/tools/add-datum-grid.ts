import { addDatumGrid } from "../../../io/crs/datum-grids.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";

export const addGrid = defineTool({
  id: "geo.add-datum-grid",
  title: "Add a datum grid",
  summary: "Installs a national grid file, which makes a change of datum more accurate.",
  help: `Older datums, such as DHDN, NTF, OSGB36 and NZGD49, are distorted from place to place. Without a grid, one shift serves a whole region, and positions can be a few metres out. A run that changes a datum names the grid that it lacks.

Get that grid in NTv2 format (.gsb) from the national mapping agency, and keep its name. Thalweg copies it into your own folder, and every later run on this computer uses it where it is the most accurate way. Earlier results are not changed, and the map may need Thalweg to be started again. To remove a grid, delete the copy.`,
  tags: ["ntv2", "gsb", "datum", "transformation", "shift", "beta2007", "ostn15", "proj"],
  params: {
    grid: p.file({
      label: "Grid file",
      help: "An NTv2 file with the name that it was published with, such as BETA2007.gsb.",
      extensions: ["gsb"],
    }),
  },
  values: {
    transformations: { label: "Used by", headline: true },
    keptAt: { label: "Kept at" },
  },
  outputs: {},

  run({ grid }) {
    const { kept, transformations } = addDatumGrid(grid);
    return { values: { transformations: transformations.join("; "), keptAt: kept } };
  },
});
