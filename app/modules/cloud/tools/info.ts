import fs from "node:fs";
import type { Chart } from "../../../contract/chart.ts";
import { step } from "../../../common/feedback.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { ENCODING, flatExtent, hasAttribute, RECORD_LENGTHS } from "../../../io/cloud/index.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import type { Cloud } from "../../../io/cloud/index.ts";
import { CLASSES, cloudParams, footprintStyle, histogramOf } from "../../../sdk/clouds/index.ts";
import { OTHER_CLASS_COLOUR } from "../../../sdk/clouds/index.ts";
import { densityIn, writeFootprints } from "../display/footprints.ts";
import { summariseCloud } from "../methods/summary.ts";

function storageOf(cloud: Cloud) {
  const { las, files } = cloud;
  const isStandardTime = las && las.globalEncoding & ENCODING.standardTime;
  return {
    files: files.length,
    bytes: files.reduce((sum, file) => sum + fs.statSync(file.path).size, 0),
    version: las ? `1.${las.minorVersion}` : null,
    pointFormat: las?.pointFormat ?? null,
    recordLength: las ? RECORD_LENGTHS[las.pointFormat] + las.extra.length : null,
    scale: las?.lattice?.scale ?? null,
    offset: las?.lattice?.offset ?? null,
    compressed: files.every((file) => file.las?.stored?.compressed),
    copc: files.every((file) => file.las?.stored?.copc),
    gpsTime: las && hasAttribute(cloud, "gps_time") ? (isStandardTime ? "standard" : "week") : null,
    otherRecords: las?.otherRecords.map(({ userId, recordId }) => `${userId}/${recordId}`) ?? [],
  };
}

function barsOf(
  label: string,
  counts: Record<string, number>,
  named: typeof CLASSES = [],
): Chart[] {
  const entries = Object.keys(counts).map((key) =>
    named.find(({ value }) => value === Number(key)),
  );
  if (entries.length === 0) return [];
  const categories = Object.keys(counts).map((key, i) =>
    `${key} ${entries[i]?.label ?? ""}`.trim(),
  );
  const colours = named.length
    ? entries.map((entry) => entry?.colour ?? OTHER_CLASS_COLOUR)
    : undefined;
  const series = [{ type: "bars" as const, values: Object.values(counts), colours }];
  return [
    {
      title: `Points by ${label.toLowerCase()}`,
      x: { label, categories },
      y: { label: "Points" },
      series,
    },
  ];
}

export const info = defineTool({
  id: "cloud.info",
  title: "Cloud information",
  summary:
    "Counts a cloud's points and classes, and reports its extent, density, CRS and attributes.",
  help: `Every point is read, so the figures are right even where the file's header is wrong, and a damaged file is found out. For a folder, the footprints show where each tile lies and how dense it is.

The density is over the whole rectangle around the points, so it is too low for a narrow or slanting strip. Cloud to raster maps the density cell by cell.`,
  tags: [
    "lasinfo",
    "summary",
    "metadata",
    "header",
    "lidar",
    "tiles",
    "footprints",
    "density",
    "las_check",
    "point density",
    "point cloud",
  ],
  params: cloudParams({ needs: { map: "measured", heights: "own" } }),
  values: {
    points: { label: "Points", headline: true },
    density: { label: "Density", unit: "points/m²", headline: true },
    files: { label: "Files" },
    bytes: { label: "Size on disk", unit: "bytes" },
    extent: { label: "Extent", decimals: 2 },
    "attributes.z.min": { label: "Lowest z", decimals: 2 },
    "attributes.z.max": { label: "Highest z", decimals: 2 },
    crs: { label: "Coordinate system" },
    horizontalUnit: { label: "Horizontal unit" },
    verticalUnit: { label: "Vertical unit" },
    version: { label: "LAS version" },
    pointFormat: { label: "LAS point format" },
    scale: { label: "Coordinate step" },
    gpsTime: { label: "GPS time" },
    attributeNames: { label: "Attributes" },
  },
  outputs: {
    footprints: { label: "Footprints", kind: "vector", style: footprintStyle("file"), show: true },
  },

  run(params, context) {
    const { cloud } = params;
    const { files, heights, bounds, ...counts } = summariseCloud(
      cloud,
      step(context, 0, 0.95, "Reading"),
    );
    const units = unitsOf(cloud);
    const extent = counts.points > 0 ? flatExtent(bounds) : null;
    const footprints = files
      .map(({ bounds, points }, i) => ({
        extent: flatExtent(bounds),
        attributes: { file: cloud.files[i].name, points },
      }))
      .filter(({ attributes }) => attributes.points > 0);
    const fields = [
      { name: "file", type: "text" } as const,
      { name: "points", type: "integer" } as const,
    ];
    return {
      values: {
        ...counts,
        ...storageOf(cloud),
        extent,
        density: extent && densityIn(cloud, extent, counts.points),
        crs: cloud.crs,
        horizontalUnit: units.horizontal,
        verticalUnit: units.vertical,
        attributeNames: cloud.attributes.map(({ name }) => name),
      },
      units: { "attributes.z.min": units.verticalSymbol, "attributes.z.max": units.verticalSymbol },
      outputs: {
        footprints: writeFootprints(context.output("footprints.gpkg"), cloud, fields, footprints),
      },
      charts: [
        histogramOf(heights, { label: "Z", unit: units.verticalSymbol }),
        ...barsOf("Class", counts.classes, CLASSES),
        ...barsOf("Return number", counts.returns),
      ],
    };
  },
});
