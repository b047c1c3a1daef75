import type { Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { asMoved, LENGTH_UNITS, mapCloud, parseCloudCrs } from "../../../io/cloud/index.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import type { Cloud, LengthUnit } from "../../../io/cloud/index.ts";
import { requireCrs, Transformer } from "../../../io/crs/transform.ts";
import { CLOUD_OUTPUT, cloudOutputParams, cloudParams } from "../../../sdk/clouds/index.ts";
import { saveCloud } from "../../../sdk/clouds/index.ts";

function transformed(cloud: Cloud, toCrs: string, feedback: Feedback): Cloud {
  const { crs } = parseCloudCrs(toCrs);
  const transformer = new Transformer(requireCrs(cloud.crs, cloud.name), crs, cloud.name, feedback);
  const vertical = cloud.vertical ?? { unit: unitsOf(cloud).vertical ?? "metre" };
  const moved = mapCloud(cloud, (batch) => {
    const [x, y] = [batch.column("x").slice(), batch.column("y").slice()];
    transformer.coordinates(x, y);
    return batch.with({ x, y });
  });
  return asMoved(moved, { crs, vertical });
}

function inVerticalUnit(cloud: Cloud, unit: LengthUnit): Cloud {
  const crs = requireCrs(cloud.crs, cloud.name);
  const factor = unitsOf(cloud).verticalMetres / LENGTH_UNITS[unit].metres;
  const scaled = mapCloud(cloud, (batch) =>
    batch.with({ z: batch.column("z").map((z) => z * factor) }),
  );
  return asMoved(scaled, { crs, vertical: { ...cloud.vertical, unit } });
}

export const convert = defineTool({
  id: "cloud.convert",
  title: "Convert cloud",
  summary:
    "Writes a cloud as LAS, LAZ, PLY or CSV, in another coordinate system or height unit if you wish.",
  help: `Nothing is lost unless you ask for it: every attribute, the CRS and the other programs' records are kept. A value that the chosen point format cannot hold is refused, and an attribute that it lacks is dropped with a warning.

A new coordinate system changes x and y only. Heights keep their vertical datum, so this does not turn heights above the ellipsoid into heights above sea level.`,
  tags: [
    "las",
    "laz",
    "ply",
    "csv",
    "xyz",
    "compress",
    "export",
    "reproject",
    "feet",
    "lidar",
    "las2las",
    "laszip",
    "las2txt",
    "las to laz",
    "point cloud",
  ],
  layerMenu: { label: "Reproject…", kinds: ["cloud"], input: "cloud", needsCrs: true },
  citations: [
    "ASPRS (2019): LAS specification 1.4, revision 15.",
    "Isenburg (2013): LASzip, lossless compression of lidar data.",
  ],
  params: {
    ...cloudParams({ needs: { heights: "own" } }),
    ...cloudOutputParams,
    format: { ...cloudOutputParams.format, advanced: false },
    toCrs: p.crs({
      label: "New coordinate system",
      help: "Transforms x and y. Heights stay as they are.",
      optional: true,
    }),
    toVerticalUnit: p.choice({
      label: "New unit of height",
      help: "Converts z from the unit that the file states.",
      options: { metre: "Metre", foot: "International foot", "us-foot": "US survey foot" },
      optional: true,
      advanced: true,
    }),
  },
  values: { points: { label: "Points written", headline: true } },
  outputs: { cloud: { label: "Converted cloud", ...CLOUD_OUTPUT } },

  run(params, context) {
    let cloud: Cloud = params.cloud;
    if (params.toCrs) cloud = transformed(cloud, params.toCrs, context);
    if (params.toVerticalUnit) cloud = inVerticalUnit(cloud, params.toVerticalUnit);
    const { path, points } = saveCloud(cloud, params, context);
    return { values: { points }, outputs: { cloud: path } };
  },
});
