import type { Chart } from "../../../contract/chart.ts";
import { bandParam, VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import { counted, withUnit } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { cellAreasOf } from "../../../io/crs/measure-cells.ts";
import { mapLengthUnit } from "../../../io/crs/vertical.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { withUniqueNames, writeVector } from "../../../io/vector/index.ts";
import { ShapeCells } from "../../../math/grid/shape-cells.ts";
import { bytesForZone, zoneStatistics } from "../methods/zonal.ts";

const STATISTICS = ["cells", "area", "min", "max", "mean", "std_dev", "sum", "median"];
const MAX_BARS = 60;

/** For the window's table. The files keep the plain names, which scripts rely on. */
function columnLabels(unit: string | undefined, lengthUnit = "map units") {
  const inUnit = (label: string) => ({ label: withUnit(label, unit) });
  return {
    zone: { label: "Zone" },
    cells: { label: "Cells" },
    area: { label: `Area (${lengthUnit}²)` },
    min: inUnit("Minimum"),
    max: inUnit("Maximum"),
    mean: inUnit("Mean"),
    std_dev: inUnit("Std dev."),
    sum: inUnit("Sum"),
    median: inUnit("Median"),
  };
}

function meansChart(zones: { name: string; mean: number; stdDev: number }[], unit?: string): Chart {
  const shown = zones.slice(0, MAX_BARS);
  return {
    title: "Mean and standard deviation of each zone",
    caption: zones.length > MAX_BARS ? `The first ${MAX_BARS} of ${zones.length}.` : undefined,
    x: { label: "Zone", categories: shown.map(({ name }) => name) },
    y: { label: "Mean", unit },
    series: [
      {
        type: "bars",
        values: shown.map(({ mean }) => mean),
        low: shown.map(({ mean, stdDev }) => mean - stdDev),
        high: shown.map(({ mean, stdDev }) => mean + stdDev),
      },
    ],
  };
}

export const zonal = defineTool({
  id: "geo.zonal",
  title: "Statistics by zone",
  summary: "Gives the mean, spread, sum and more of a raster within each polygon.",
  help: `Each zone is treated alone, so zones may overlap. Empty cells are left out, and the standard deviation divides by n.

By default a cell counts if its centre is in the zone. For plots of only a few cells, weight each cell by the share of its area in the zone; there is then no median.`,
  tags: ["zonal statistics", "polygons", "plots", "mean", "sum"],
  params: {
    raster: rasterInput({
      label: "Raster",
      help: "The values to sum up.",
      needs: { map: "measured" },
      band: "band",
    }),
    zones: vectorInput({
      label: "Zones",
      help: "Each polygon gets one row, with its attributes.",
      geometry: "polygon",
      only: "polygon",
      needs: { with: "raster" },
      fills: VECTOR_FILLS,
    }),
    coverage: p.choice({
      label: "A cell counts",
      help: "Shares suit zones of only a few cells.",
      options: { centre: "If its centre is in the zone", exact: "By its share in the zone" },
      default: "centre",
    }),
    band: bandParam("raster"),
    ...vectorParams("zones"),
  },
  values: { zones: { label: "Zones", headline: true } },
  outputs: {
    table: { label: "Statistics by zone", kind: "table", show: true, leads: true },
    zones: { label: "Mean of each zone", kind: "vector", show: true },
  },

  run(params, context) {
    const { grid, name, read, unit } = params.raster;
    const layer = params.zones;
    const copied = withUniqueNames(layer.fields, ["zone", ...STATISTICS]);
    const nameField = layer.fields.find(({ type }) => type === "text")?.name ?? "";
    const source = { read, cellArea: cellAreasOf(grid) };

    const zones = Array.from(layer.features(), ({ geometry, attributes: own, index }) => {
      context.progress(index / layer.count);
      const shape = new ShapeCells(grid, geometry);
      if (params.coverage === "centre") {
        const cure = "Count cells by their share, which needs no median, or split the zone.";
        requireMemory(bytesForZone(shape), `The median of zone ${index + 1}`, cure);
      }
      const { stdDev, ...statistics } = zoneStatistics(source, shape, params.coverage);
      const attributes = {
        zone: index + 1,
        ...Object.fromEntries(copied.map(({ name }, i) => [name, own[layer.fields[i].name]])),
        ...statistics,
        std_dev: stdDev,
      };
      return {
        geometry,
        attributes,
        name: String(own[nameField] ?? index + 1),
        ...statistics,
        stdDev,
      };
    });
    const empty = zones.filter(({ cells }) => cells === 0).length;
    if (empty > 0) {
      context.warn(
        `No valid cell of ${name} lies in ${counted(empty, "zone")}. Check that they are on the ` +
          "raster; for very small ones, count cells by their share.",
      );
    }

    const fields: Field[] = [
      { name: "zone", type: "integer" },
      ...copied,
      ...STATISTICS.map((name): Field => ({ name, type: "real" })),
    ];
    const table = context.output("zonal.csv");
    writeCsvRecords(
      table,
      fields.map(({ name }) => name),
      zones.map(({ attributes }) => attributes),
    );
    const path = writeVector(
      context.output("zones.gpkg"),
      { crs: grid.crs, fields },
      zones,
      context,
    );
    const scale = { type: "ramp", ramp: "viridis", stretch: "full" } as const;
    const columns = columnLabels(unit, mapLengthUnit(grid.crs)?.symbol);
    return {
      values: { zones: zones.length },
      outputs: {
        table: { path: table, columns },
        zones: { path, columns, style: { kind: "vector", field: "mean", scale, unit } },
      },
      charts: [meansChart(zones, unit)],
    };
  },
});
