import fs from "node:fs";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import {
  crsName,
  esriWkt,
  isGeographic,
  metresPerUnit,
  parseCrs,
  wkt2,
} from "../../../io/crs/crs.ts";

export const crs = defineTool({
  id: "geo.crs",
  title: "Describe a coordinate system",
  summary: "Gives the code, name, unit and full text of a coordinate system, and a .prj file.",
  help: "Enter an EPSG code, a PROJ string or WKT of any dialect, such as the text of a .prj file. It is matched to its EPSG code where there is one. Give the .prj file the name of a shapefile, ASCII grid or table, and put it beside that file, to tell other programs its coordinate system.",
  tags: [
    "crs",
    "epsg",
    "wkt",
    "prj",
    "projection",
    "srs",
    "get_esriwkt",
    "get_wkt",
    "coordinate reference system",
  ],
  params: {
    crs: p.crs({ label: "Coordinate system", help: "An EPSG code, WKT or a PROJ string." }),
  },
  values: {
    name: { label: "Name", headline: true },
    crs: { label: "Code" },
    geographic: { label: "In degrees" },
    metresPerUnit: { label: "Length of its unit", unit: "m", decimals: 10 },
    wkt: { label: "WKT 2" },
    esriWkt: { label: "ESRI WKT" },
  },
  outputs: { prj: { label: "Projection file", kind: "file" } },

  run(params, context) {
    const crs = parseCrs(params.crs);
    const values = {
      crs,
      name: crsName(crs),
      geographic: isGeographic(crs),
      metresPerUnit: metresPerUnit(crs),
      wkt: wkt2(crs),
      esriWkt: esriWkt(crs),
    };
    const prj = context.output(`${/^EPSG:\d+$/.test(crs) ? crs.replace(":", "-") : "custom"}.prj`);
    fs.writeFileSync(prj, values.esriWkt);
    return { values, outputs: { prj } };
  },
});
