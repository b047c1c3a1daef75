// The figures of each section in each survey, with warnings of what makes them doubtful.
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber, listedAs, withUnit } from "../../common/numbers.ts";
import { ratio, sumOf } from "../../math/statistics/statistics.ts";
import type { SectionLine } from "./methods/section-geometry.ts";
import { lowestIndex, manningDischarge, sectionChange } from "./methods/section-hydraulics.ts";
import { isBesideGap, wetSection } from "./methods/section-hydraulics.ts";

// prettier-ignore
export const SECTION_COLUMNS = [
  "section", "dem", "station", "min_z", "level", "area", "top_width", "wetted_perimeter",
  "hydraulic_radius", "mean_depth", "max_depth", "discharge", "open", "erosion_area", "deposition_area",
] as const;

/** NaN is an empty cell. */
export type SectionRow = Record<(typeof SECTION_COLUMNS)[number], number>;

export function sectionColumnLabels(unit: string): Record<keyof SectionRow, { label: string }> {
  const measured = (label: string, power = "") => ({ label: withUnit(label, unit + power) });
  return {
    section: { label: "Section" },
    dem: { label: "Survey" },
    station: measured("Station"),
    min_z: measured("Lowest bed"),
    level: measured("Water level"),
    area: measured("Wet area", "²"),
    top_width: measured("Top width"),
    wetted_perimeter: measured("Wetted perimeter"),
    hydraulic_radius: measured("Hydraulic radius"),
    mean_depth: measured("Mean depth"),
    max_depth: measured("Greatest depth"),
    discharge: measured("Discharge", "³/s"),
    open: { label: "Water is open" },
    erosion_area: measured("Erosion", "²"),
    deposition_area: measured("Deposition", "²"),
  };
}

const EMPTY_ROW = Object.fromEntries(SECTION_COLUMNS.map((name) => [name, NaN])) as SectionRow;

export interface Survey {
  name: string;
  /** For each section, the heights of its samples. */
  beds: Float64Array[];
}

export interface Flow {
  /** For each section. */
  levels: number[];
  wet: "all" | "deepest";
  manning?: number;
  slope?: number;
  metresPerUnit: number;
}

function waterColumns(offsets: Float64Array, z: Float64Array, level: number, flow: Flow) {
  const water = wetSection(offsets, z, level, flow.wet);
  const { manning, slope, metresPerUnit } = flow;
  return {
    area: water.area,
    top_width: water.topWidth,
    wetted_perimeter: water.wettedPerimeter,
    hydraulic_radius: ratio(water.area, water.wettedPerimeter),
    mean_depth: ratio(water.area, water.topWidth),
    max_depth: water.maxDepth,
    discharge: manning && slope ? manningDischarge(water, manning, slope, metresPerUnit) : NaN,
    open: Number(water.isOpen),
  };
}

function warnOfRows({ name, beds }: Survey, rows: SectionRow[], feedback: Feedback): void {
  function warn(holds: (row: SectionRow) => boolean, text: (sections: string) => string): void {
    const numbers = rows.filter(holds).map(({ section }) => section);
    if (numbers.length > 0) feedback.warn(text(listedAs("section", numbers)));
  }
  warn(
    (row) => Number.isNaN(row.min_z),
    (sections) => `${name} has no values in ${sections}, so the figures there are empty.`,
  );
  warn(
    ({ section, open }) =>
      open !== 1 && isBesideGap(beds[section - 1], lowestIndex(beds[section - 1])),
    (sections) =>
      `In ${name}, the lowest point lies at the edge of the data in ${sections}, so the true bed may be lower. The bed under the water may be missing.`,
  );
  warn(
    (row) => row.open === 1,
    (sections) =>
      `In ${name}, the water is open in ${sections}: it reaches the section's end or a gap, so the figures are too small. ` +
      "Widen the sections, fill the gaps or lower the level.",
  );
  if (rows.some((row) => row.max_depth === 0) && !rows.some((row) => row.max_depth > 0)) {
    feedback.warn(
      `In ${name}, every section is dry. The “Water level” ("level") must be a height on the DEM's datum, not a depth.`,
    );
  }
}

/** For each survey, a row for each section. */
export function measureSections(
  sections: readonly SectionLine[],
  surveys: readonly Survey[],
  flow: Flow,
  feedback: Feedback,
): SectionRow[][] {
  return surveys.map(({ name, beds }, survey) => {
    const before = surveys[survey - 1] as Survey | undefined;
    const changes =
      before && beds.map((z, i) => sectionChange(sections[i].offsets, before.beds[i], z));
    const rows = sections.map(({ station, offsets }, i): SectionRow => {
      const [z, level] = [beds[i], flow.levels[i]];
      const lowest = z[lowestIndex(z)] ?? NaN;
      return {
        ...EMPTY_ROW,
        section: i + 1,
        dem: survey + 1,
        station,
        min_z: lowest,
        level,
        ...(!Number.isNaN(lowest + level) && waterColumns(offsets, z, level, flow)),
        ...(changes && {
          erosion_area: changes[i].erosion,
          deposition_area: changes[i].deposition,
        }),
      };
    });
    warnOfRows(surveys[survey], rows, feedback);
    const width = (part: "common" | "surveyed") => sumOf(changes?.map((each) => each[part]) ?? []);
    const share = width("common") / width("surveyed");
    if (share < 0.99) {
      feedback.warn(
        `${before!.name} and ${name} both have values over only ${formatNumber(Math.floor(100 * share))} % of the sections' surveyed width. ` +
          "Erosion and deposition elsewhere are not counted.",
      );
    }
    return rows;
  });
}
