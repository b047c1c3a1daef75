import { Refusal } from "../../../common/errors.ts";
import { step as partOf, type Feedback } from "../../../common/feedback.ts";
import { formatNumber, listedAs, roundBelow } from "../../../common/numbers.ts";
import { baseName } from "../../../common/paths.ts";
import type { Crs } from "../../../contract/data.ts";
import type { Field } from "../../../contract/geometry.ts";
import type { NextStep } from "../../../contract/result.ts";
import { CsvWriter, writeCsvRecords } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { median } from "../../../math/statistics/robust.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import type { Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { chartsAlongRiver } from "../display/section-charts.ts";
import { sectionDetails } from "../display/section-details.ts";
import { lineLayer, sameLine, trackOf } from "../line-input.ts";
import { volumeAlong } from "../methods/section-hydraulics.ts";
import { layOutSections, type LaidSection } from "../section-layout.ts";
import { sectionParams } from "../section-params.ts";
import { cellSizeOf, proposeWidth, sampleSections } from "../section-sampling.ts";
import {
  measureSections,
  SECTION_COLUMNS,
  sectionColumnLabels,
  type Survey,
} from "../section-table.ts";
import { warnOfEndAreas } from "../section-volumes.ts";

type Given = Parsed<typeof sectionParams>;

export interface SectionsValues {
  sections: number;
  /** One for each DEM after the first. */
  erosionVolumes: number[];
  depositionVolumes: number[];
}

function checkFlow({ level, manning, slope }: Given, feedback: Feedback): void {
  if (!manning !== !slope) {
    throw new Refusal(
      'A discharge needs both “Manning\'s n” ("manning") and the “Slope” ("slope"). Give both, or neither.',
      manning ? "slope" : "manning",
    );
  }
  if (!manning || !slope) return;
  if (level === undefined)
    feedback.warn('There is no discharge without a “Water level” ("level").');
  if (manning > 1) {
    feedback.warn(
      `No channel has a Manning's n of ${manning}. If that is Strickler's k, give 1 / k, which is ${formatNumber(1 / manning)}.`,
    );
  }
  if (slope >= 0.1) {
    feedback.warn(
      `A slope of ${slope} is ${formatNumber(100 * slope)} %, too steep for Manning's formula. If you meant ${slope} %, give ${formatNumber(slope / 100)}.`,
    );
  }
}

function sampleAll(given: Given, sections: LaidSection[], feedback: Feedback) {
  const { dems, level = NaN } = given;
  function sample(raster: RasterInput, i: number): Float64Array[] {
    const share = 0.6 / (dems.length + 1);
    const values = sampleSections(
      raster,
      sections,
      dems,
      partOf(feedback, i * share, (i + 1) * share),
    );
    if (values.some((z) => z.some(Number.isFinite))) return values;
    throw new Refusal(
      `${raster.name} does not cover any of the sections. Check its extent and CRS, and those of the lines.`,
      i < dems.length ? "dems" : "level",
    );
  }
  const surveys = dems.map((dem, i): Survey => ({ name: dem.name, beds: sample(dem, i) }));
  if (typeof level === "number") return { surveys, levels: sections.map(() => level) };
  const levels = sample(level, dems.length).map(median);
  const without = levels.flatMap((height, i) => (Number.isNaN(height) ? i + 1 : []));
  if (without.length > 0) {
    feedback.warn(
      `${level.name} gives no level in ${listedAs("section", without)}, so the water's figures there are empty.`,
    );
  }
  return { surveys, levels };
}

function writeProfiles(path: string, sections: LaidSection[], surveys: Survey[]): string {
  const writer = new CsvWriter(path, ["section", "dem", "station", "offset", "x", "y", "z"]);
  sections.forEach(({ station, offsets, pointAt }, i) => {
    surveys.forEach(({ beds }, survey) => {
      offsets.forEach((n, j) =>
        writer.write([i + 1, survey + 1, station, n, ...pointAt(n), beds[i][j]]),
      );
    });
  });
  return writer.close();
}

function writeLines(path: string, sections: LaidSection[], crs: Crs | null): string {
  const fields: Field[] = [
    { name: "section", type: "integer" },
    { name: "station", type: "real" },
  ];
  if (sections[0].feature) fields.push({ name: "feature", type: "integer" });
  if (sections[0].name !== undefined) fields.push({ name: "name", type: "text" });
  const writer = new VectorWriter(path, { type: "LineString", crs, fields });
  sections.forEach(({ path: coordinates, station, feature, name }, i) =>
    writer.add({ type: "LineString", coordinates }, { section: i + 1, station, feature, name }),
  );
  writer.close();
  return path;
}

function nextSteps({ dems, line, width }: Given): NextStep[] {
  if (!line) return [];
  const [after, before] = dems.map(({ source }) => source.path).reverse();
  const along = { ...sameLine(line), ...(width && { width }) };
  const thalweg = {
    label: "Trace the thalweg",
    tool: "river.thalweg",
    params: { dem: after, ...along },
  };
  if (!before) return [thalweg];
  return [
    thalweg,
    {
      label: "Add up the change by reach",
      tool: "river.budget",
      params: { before, after, ...along },
    },
  ];
}

function notesOf({ dems, line, sectionLines }: Given): string[] {
  const notes = dems.slice(1).map(({ name }, i) => `Change is ${name} minus ${dems[i].name}.`);
  if (line && dems.length > 1) {
    notes.push(
      "The volumes come from the sections alone, and count too little on the outside of a bend and too much on the inside. " +
        "The sediment budget (river.budget) uses every cell.",
    );
  }
  if (sectionLines && !line) {
    notes.push(
      "With no river line, the stations and the volumes are left empty. Each section runs as it was drawn, " +
        "so its left bank may be on the right, and offsets count from its start.",
    );
  }
  return notes;
}

export const sections = defineTool({
  id: "river.sections",
  title: "Cross-sections",
  summary:
    "Cuts sections through one survey or several, with their wet area, discharge and change.",
  help: `Sections are cut square to the river's line, at a spacing or at listed stations. Each is seen looking downstream: the left bank is on the left, at negative offsets. Step through them with the arrow keys, or click one on the map.

Or give a layer of section lines, straight or bent. Heights always come from the DEMs, not from those lines. With a river line too, each section gets its station where it crosses that line, and is turned to run from the left bank to the right. Without one, the stations and the volumes are left empty, and the sections keep their order and direction.

A water level gives the wet area, top width, wetted perimeter and depths. From a raster, a section's level is the median over its samples. Where the water reaches a section's end or a gap, the section is open and its figures are too small. Manning's formula takes the whole wet section as one channel in uniform flow, and so understates a discharge that spreads over a floodplain.

With several DEMs, erosion and deposition are the areas between each bed and the one before it, wet or dry, with no threshold for survey noise. The volumes add up those areas from the first section to the last, and miss what happens between sections. They count too little on the outside of a bend and too much on the inside, which can halve the net volume of a meandering river at any spacing. Sections that are cut along the line are checked against all the ground between them, with a warning if a volume is more than 10 % out. The sediment budget uses every cell, and gives a margin of error.

Heights and levels are in the unit of the map.`,
  tags: [
    "profile",
    "cross section",
    "transect",
    "hydraulic geometry",
    "wetted perimeter",
    "manning",
    "discharge",
    "bank erosion",
    "end area",
    "elevation profile",
  ],
  params: sectionParams,
  values: {
    sections: { label: "Sections", headline: true },
    erosionVolumes: { label: "Erosion", headline: true, omitEmpty: true },
    depositionVolumes: { label: "Deposition", headline: true, omitEmpty: true },
  },
  outputs: {
    lines: {
      label: "Cross-sections",
      kind: "vector",
      show: true,
      inspect: true,
      stepped: true,
      style: { kind: "vector", scale: { type: "single", colour: "#e69f00" }, size: 1.5 },
    },
    table: { label: "Figures of each section", kind: "table", show: true, inspect: true },
    profiles: { label: "Samples of each section", kind: "table" },
  },

  async suggest(given, open) {
    if (given.sectionLines) return {};
    const [dems, line] = [await open("dems"), await open("line")];
    if (!dems || !line) return {};
    const width = given.width ?? proposeWidth(dems[0], line, 1.5);
    const spacing = roundBelow(Math.max(line.length / 500, Math.min(width, line.length / 10)));
    return given.stations ? { width } : { width, spacing };
  },

  inspect: ({ dems, wet }, probe) =>
    sectionDetails(
      probe,
      dems.map((path) => baseName(path)),
      wet,
    ),

  run(given, context) {
    const { dems, line, width, step = cellSizeOf(dems[0]) } = given;
    const { crs, heights } = dems;
    checkFlow(given, context);
    const laid = layOutSections(given, step, context);
    const { surveys, levels } = sampleAll(given, laid, context);
    const flow = { ...given, levels, metresPerUnit: heights.unit?.metres ?? 1 };
    const table = measureSections(laid, surveys, flow, context);

    const stations = laid.map(({ station }) => station);
    const volumes = (column: "erosion_area" | "deposition_area") =>
      table.slice(1).map((rows) => {
        const areas = rows.map((row) => row[column]);
        return areas.some(Number.isFinite) ? volumeAlong(stations, areas) : NaN;
      });
    const values: SectionsValues = {
      sections: laid.length,
      erosionVolumes: volumes("erosion_area"),
      depositionVolumes: volumes("deposition_area"),
    };
    const rows = laid.flatMap((_, i) => table.map((ofSurvey) => ofSurvey[i]));
    const volume = `${heights.symbol}³`;
    if (line && width && !given.sectionLines) {
      const endAreas = values.erosionVolumes.map((erosion, i) => ({
        erosion,
        deposition: values.depositionVolumes[i],
      }));
      const strip = { line, stations, width, step };
      warnOfEndAreas(dems, strip, endAreas, volume, partOf(context, 0.6, 0.9));
    }
    return {
      values,
      units: { erosionVolumes: volume, depositionVolumes: volume },
      outputs: {
        lines: writeLines(context.output("lines.gpkg"), laid, crs),
        table: {
          path: writeCsvRecords(context.output("table.csv"), SECTION_COLUMNS, rows),
          columns: sectionColumnLabels(heights.symbol),
        },
        profiles: writeProfiles(context.output("profiles.csv"), laid, surveys),
      },
      charts: chartsAlongRiver(table, surveys, heights.symbol, line && trackOf(line, crs)),
      context: line && [lineLayer(line)],
      notes: notesOf(given),
      next: nextSteps(given),
    };
  },
});
