import type { Chart } from "../../../contract/chart.ts";
import { bandParam, VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import { counted, listed, withUnit } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { isGeographic, metresPerUnit } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { cellAreasOf } from "../../../io/crs/measure-cells.ts";
import { mapLengthUnit } from "../../../io/crs/vertical.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { withUniqueNames, writeAttributeTable, writeVector } from "../../../io/vector/index.ts";
import { polygonsOf } from "../../../math/geometry/geometry.ts";
import { ShapeCells } from "../../../math/grid/shape-cells.ts";
import { bytesForZone, zoneStatistics } from "../methods/zonal.ts";

const STATISTICS = ["cells", "area", "min", "max", "mean", "std_dev", "sum", "median"];
const TOTALS = ["total", "covered_pct"];
const SQUARE_METRES = { m2: 1, ha: 1e4, km2: 1e6 };
const LEAST_COVERED_PCT = 90;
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
    total: { label: "Total" },
    covered_pct: { label: "Covered (%)" },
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

By default a cell counts if its centre is in the zone. For plots of only a few cells, weight each cell by the share of its area in the zone; there is then no median.

The sum adds the cells' values, so it depends on their size. For a total in real units, say what the values are per: t/ha then gives tonnes, and a depth in metres per m² gives m³. In degrees, each row of cells has its area on the ellipsoid. The column covered_pct tells how much of each zone has values, since gaps lower a total.`,
  tags: ["zonal statistics", "polygons", "plots", "mean", "sum", "raster statistics for polygons"],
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
    per: p.choice({
      label: "For totals, the values are per",
      help: "Adds each zone's total: t/ha gives tonnes, and metres per m² give m³.",
      options: { cell: "Cell", map: "Square map unit", m2: "m²", ha: "Hectare", km2: "km²" },
      optional: true,
    }),
    band: bandParam("raster"),
    ...vectorParams("zones"),
  },
  values: {
    mean: { label: "Mean", headline: true },
    zones: { label: "Zones", headline: true },
    min: { label: "Minimum" },
    max: { label: "Maximum" },
    total: { label: "Total" },
  },
  outputs: {
    table: { label: "Statistics by zone", kind: "table", show: true, leads: true },
    zones: { label: "Mean of each zone", kind: "vector", show: true },
  },

  run(params, context) {
    const { grid, name, read, unit } = params.raster;
    const layer = params.zones;
    const { per } = params;
    const measures = per ? [...STATISTICS, ...TOTALS] : STATISTICS;
    const copied = withUniqueNames(layer.fields, ["zone", ...measures]);
    const ruler = new Ruler(grid.crs);
    const squareMetres = isGeographic(grid.crs) ? 1 : metresPerUnit(grid.crs) ** 2;
    const perArea = !per || per === "cell" || per === "map" ? 1 : squareMetres / SQUARE_METRES[per];
    const nameField = layer.fields.find(({ type }) => type === "text")?.name ?? "";
    const source = { read, cellArea: cellAreasOf(grid) };

    const zones = Array.from(layer.features(), ({ geometry, attributes: own, index }) => {
      context.progress(index / layer.count);
      const shape = new ShapeCells(grid, geometry);
      if (params.coverage === "centre") {
        const cure = "Count cells by their share, which needs no median, or split the zone.";
        requireMemory(bytesForZone(shape), `The median of zone ${index + 1}`, cure);
      }
      const { stdDev, integral, ...statistics } = zoneStatistics(source, shape, params.coverage);
      const totals = per && {
        total: per === "cell" ? statistics.sum : integral * perArea,
        covered_pct:
          (100 * statistics.area) /
          polygonsOf(geometry).reduce((sum, rings) => sum + ruler.area(rings), 0),
      };
      const attributes = {
        zone: index + 1,
        ...Object.fromEntries(copied.map(({ name }, i) => [name, own[layer.fields[i].name]])),
        ...statistics,
        std_dev: stdDev,
        ...totals,
      };
      return {
        geometry,
        attributes,
        name: String(own[nameField] ?? index + 1),
        ...statistics,
        stdDev,
        coveredPct: totals?.covered_pct ?? 100,
      };
    });
    const empty = zones.filter(({ cells }) => cells === 0).length;
    if (empty > 0) {
      context.warn(
        `No valid cell of ${name} lies in ${counted(empty, "zone")}. Check that they are on the ` +
          "raster; for very small ones, count cells by their share.",
      );
    }
    const partly = zones.filter(({ coveredPct }) => coveredPct < LEAST_COVERED_PCT);
    if (partly.length > 0) {
      context.warn(
        `Less than ${LEAST_COVERED_PCT} % of the area is covered by values of ${name} in ${counted(partly.length, "zone")} ` +
          `(${listed(partly.map((zone) => zone.name))}). The total leaves out the rest: see the column covered_pct.`,
      );
    }

    const fields: Field[] = [
      { name: "zone", type: "integer" },
      ...copied,
      ...measures.map((name): Field => ({ name, type: "real" })),
    ];
    const table = writeAttributeTable(context.output("zonal.csv"), fields, zones);
    const path = writeVector(
      context.output("zones.gpkg"),
      { crs: grid.crs, fields },
      zones,
      context,
    );
    const scale = { type: "ramp", ramp: "viridis", stretch: "full" } as const;
    const columns = columnLabels(unit, mapLengthUnit(grid.crs)?.symbol);
    // A lone zone's figures are the answer, and a workflow over rows gathers them into its table.
    const lone = zones.length === 1 && empty === 0 ? zones[0] : undefined;
    const figures = lone && {
      mean: lone.mean,
      min: lone.min,
      max: lone.max,
      total: lone.attributes.total,
    };
    return {
      values: { zones: zones.length, ...figures },
      units: { mean: unit, min: unit, max: unit },
      outputs: {
        table: { path: table, columns },
        zones: { path, columns, style: { kind: "vector", field: "mean", scale, unit } },
      },
      charts: [meansChart(zones, unit)],
    };
  },
});
