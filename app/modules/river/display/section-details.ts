// One section of a finished run. It is read from the run's outputs, and so agrees with its table.
import { formatFigure, formatNumber } from "../../../common/numbers.ts";
import type { Point } from "../../../contract/data.ts";
import type { Figure } from "../../../contract/result.ts";
import type { Glance, Probe } from "../../../contract/tool.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { openTable } from "../../../io/table/index.ts";
import { openVector, type VectorLayer } from "../../../io/vector/index.ts";
import { linesOf } from "../../../math/geometry/geometry.ts";
import { lowestIndex } from "../methods/section-hydraulics.ts";
import { SECTION_COLUMNS, type SectionRow } from "../section-table.ts";
import { sectionSeries } from "./section-charts.ts";

function* readBatches(path: string, names: readonly string[]) {
  const table = openTable(path, { options: { decimal: "point", headerRow: 1 } });
  const columns = names.map((name) => table.columns.find(({ header }) => header === name)!);
  for (const batch of table.batches({ numbers: columns })) {
    yield { length: batch.length, values: columns.map((column) => batch.numbers(column)) };
  }
}

/** The rows of one section, from a table that is in the order of its first column, `section`. */
function readSection<Name extends string>(path: string, names: readonly Name[], section: number) {
  const rows: Record<Name, number>[] = [];
  for (const { length, values } of readBatches(path, names)) {
    for (let i = 0; i < length; i++) {
      if (values[0][i] > section) return rows;
      if (values[0][i] < section) continue;
      rows.push(Object.fromEntries(names.map((name, k) => [name, values[k][i]])) as never);
    }
  }
  return rows;
}

/** The first with the fewest gaps. Those at the line's ends often reach beyond the survey. */
function fullestSection(profiles: string): number {
  const gaps: number[] = [];
  for (const { length, values } of readBatches(profiles, ["section", "z"])) {
    const [sections, z] = values;
    for (let i = 0; i < length; i++) {
      const row = sections[i] - 1;
      if (gaps[row - 1] === 0) return row - 1;
      gaps[row] = (gaps[row] ?? 0) + Number(Number.isNaN(z[i]));
    }
  }
  return lowestIndex(gaps);
}

function rowOfProbe(
  { output, outputs, row, chartPoint }: Probe,
  lines: VectorLayer,
  surveys: number,
) {
  if (row !== undefined) {
    return Math.min(lines.count - 1, output === "table" ? Math.floor(row / surveys) : row);
  }
  if (!chartPoint) return fullestSection(outputs.profiles);
  const distances = [...lines.features()].map(({ attributes: { station, section } }) =>
    Math.abs(Number(station ?? section) - chartPoint[0]),
  );
  return lowestIndex(distances);
}

function figuresOf(row: SectionRow, unit: string): Figure[] {
  return [
    { label: "Erosion", value: row.erosion_area, unit: `${unit}²` },
    { label: "Deposition", value: row.deposition_area, unit: `${unit}²` },
    { label: "Wet area", value: row.area, unit: `${unit}²` },
    { label: "Top width", value: row.top_width, unit },
    { label: "Greatest depth", value: row.max_depth, unit },
    { label: "Discharge", value: row.discharge, unit: `${unit}³/s` },
  ].filter(({ value }) => !Number.isNaN(value));
}

export async function sectionDetails(
  probe: Probe,
  names: string[],
  wet: "all" | "deepest",
): Promise<Glance> {
  const lines = await openVector(probe.outputs.lines, {});
  const row = rowOfProbe(probe, lines, names.length);
  const [{ geometry, attributes }] = lines.features([row]);
  const latest = readSection(probe.outputs.table, SECTION_COLUMNS, row + 1).at(-1)!;
  const samples = readSection(
    probe.outputs.profiles,
    ["section", "dem", "offset", "x", "y", "z"],
    row + 1,
  );
  const bySurvey = names.map((_, i) => samples.filter(({ dem }) => dem === i + 1));
  const [offsets, x, y] = (["offset", "x", "y"] as const).map((name) =>
    bySurvey[0].map((each) => each[name]),
  );
  const beds = bySurvey.map((own) => own.map(({ z }) => z));

  const { crs } = lines;
  const unit = unitOf(crs);
  const hasStation = !Number.isNaN(latest.station);
  const title = [
    `Section ${row + 1}`,
    attributes.name && `(${attributes.name})`,
    hasStation && `at ${formatNumber(latest.station)} ${unit}`,
  ]
    .filter(Boolean)
    .join(" ");
  const figures = figuresOf(latest, unit);
  const caption = [
    latest.open === 1 && "The water is open, so its figures are too small.",
    ...figures.map((figure) => `${figure.label} ${formatFigure(figure)}.`),
  ]
    .filter(Boolean)
    .join(" ");
  const label = hasStation ? "Offset, from left bank to right" : "Distance along the section";
  return {
    title,
    lead: {
      title,
      caption: caption || undefined,
      x: { label, unit, min: offsets[0], max: offsets.at(-1) },
      y: { label: "Height", unit },
      series: sectionSeries({ offsets, beds, level: latest.level, wet }, names),
      track: { crs, stations: offsets, x, y },
    },
    figures,
    sketch: { crs, lines: linesOf(geometry) as Point[][] },
    step: { row, count: lines.count },
  };
}
