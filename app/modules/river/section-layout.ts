// The sections of a run: cut along the river's line, or taken from a layer of lines.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted, formatNumber, listedAs } from "../../common/numbers.ts";
import { linesOf } from "../../math/geometry/geometry.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import type { VectorInput } from "../../sdk/inputs/vector.ts";
import type { LineInput } from "./line-input.ts";
import { joinEndToStart } from "./methods/join-parts.ts";
import { RiverLine, STATION_SLACK } from "./methods/river-line.ts";
import { drawnSection, findCrossings, squareSections } from "./methods/section-geometry.ts";
import { stretchOf, type SectionLine } from "./methods/section-geometry.ts";
import { checkSampling } from "./section-sampling.ts";

interface Layout {
  dems: readonly unknown[];
  line?: LineInput;
  sectionLines?: VectorInput;
  width?: number;
  spacing?: number;
  stations?: number[];
}

/** One from a layer has the number of its feature, from 1, and the text of its first text field. */
export type LaidSection = SectionLine & { feature?: number; name?: string };

/** That of a straight section 20° off square. */
const MOST_STRETCH = 1.064;

function cutSections({ dems, line, width, spacing, stations }: Layout, step: number) {
  if (!line) {
    throw new Refusal('Give a “River line” ("line"), or “Section lines” ("sectionLines").', "line");
  }
  if (!width) throw new Refusal('Give the “Width” ("width") of the sections.', "width");
  if (!spacing === !stations) {
    throw new Refusal(
      'Give either a “Spacing” ("spacing") or a list of “Stations” ("stations").',
      "spacing",
    );
  }
  if (stations?.some((station, i) => station <= stations[i - 1])) {
    throw new Refusal('The “Stations” ("stations") must be rising, with none twice.', "stations");
  }
  const beyond = stations?.find((station) => station > line.length + STATION_SLACK);
  if (beyond !== undefined) {
    throw new Refusal(
      `Station ${beyond} is not on the line: ${line.name} has a length of ${formatNumber(line.length, 2)}. Take it out of “Stations” ("stations").`,
      "stations",
    );
  }
  checkSampling(stations?.length ?? line.length / spacing!, width, step, dems.length);
  return squareSections(line, stations ?? line.stations(spacing!), width, step);
}

function readLines(layer: VectorInput, feedback: Feedback) {
  const nameField = layer.fields.find(({ type }) => type === "text")?.name;
  const empty: number[] = [];
  const lines = [...layer.features()].flatMap(({ geometry, attributes }, i) => {
    const parts = linesOf(geometry).filter((part) =>
      part.some(([x, y]) => x !== part[0][0] || y !== part[0][1]),
    );
    if (parts.length === 0) return (empty.push(i + 1), []);
    const positions = joinEndToStart(parts);
    if (!positions) {
      throw new Refusal(
        `Feature ${i + 1} of ${layer.name} has parts that do not follow on from one another. Make each section one line.`,
        "sectionLines",
      );
    }
    const name = nameField === undefined ? undefined : String(attributes[nameField] ?? "");
    return { drawn: new RiverLine(positions), feature: i + 1, name };
  });
  if (lines.length === 0) {
    throw new Refusal(`${layer.name} holds no line. Draw the sections first.`, "sectionLines");
  }
  if (empty.length > 0)
    feedback.warn(`${layer.name} has no line in ${listedAs("feature", empty)}: left out.`);
  return lines;
}

function drawnSections(layer: VectorInput, given: Layout, step: number, feedback: Feedback) {
  const { line, dems } = given;
  if (given.width || given.spacing || given.stations) {
    feedback.warn(
      `Width, spacing and stations were not used: the sections are those of ${layer.name}.`,
    );
  }
  const lines = readLines(layer, feedback);
  const meanLength = sumOf(lines.map(({ drawn }) => drawn.length)) / lines.length;
  checkSampling(lines.length, Math.max(meanLength, 2 * step), step, dems.length);
  if (!line) return lines.map(({ drawn, ...rest }) => ({ ...drawnSection(drawn, step), ...rest }));

  const [missing, repeated, oblique]: number[][] = [[], [], []];
  let most = 1;
  const sections = lines.flatMap(({ drawn, feature, name }) => {
    const offMiddle = ({ distance }: { distance: number }) => Math.abs(distance - drawn.length / 2);
    const [crossing, another] = findCrossings(line, drawn).sort(
      (a, b) => offMiddle(a) - offMiddle(b),
    );
    if (!crossing) return (missing.push(feature), []);
    if (another) repeated.push(feature);
    const { station, distance, isRightward } = crossing;
    const stretch = stretchOf(line, station, drawn);
    if (stretch > MOST_STRETCH) oblique.push(feature);
    most = Math.max(most, stretch);
    const section = isRightward
      ? drawnSection(drawn, step, station, distance)
      : drawnSection(
          new RiverLine(drawn.positions.reverse()),
          step,
          station,
          drawn.length - distance,
        );
    return { ...section, feature, name };
  });
  if (sections.length === 0) {
    throw new Refusal(
      `No line of ${layer.name} crosses ${line.name}. Check the CRS of both, or clear “River line” ("line").`,
      "sectionLines",
    );
  }
  const warn = (features: number[], text: string) =>
    features.length > 0 &&
    feedback.warn(`${layer.name}, ${listedAs("feature", features)}: ${text}`);
  warn(missing, `left out for not crossing ${line.name}. Lengthen the one or the other.`);
  warn(
    repeated,
    `${line.name} is crossed more than once. The crossing nearest the section's middle gives its station.`,
  );
  warn(
    oblique,
    `oblique to the river or bent, and up to ${formatNumber(100 * (most - 1), 0)} % longer than a square section. ` +
      "Widths and areas are measured along the section, so they, the discharge and the volumes are too large.",
  );
  return sections.sort((a, b) => a.station - b.station);
}

export function layOutSections(given: Layout, step: number, feedback: Feedback): LaidSection[] {
  const sections = given.sectionLines
    ? drawnSections(given.sectionLines, given, step, feedback)
    : cutSections(given, step);
  const paths = sections.map(({ path }) => new RiverLine(path));
  const crossed = [...paths.keys()].filter(
    (i) => i > 0 && findCrossings(paths[i - 1], paths[i]).length > 0,
  );
  if (crossed.length > 0) {
    feedback.warn(
      `Neighbouring sections cross in ${counted(crossed.length, "place")} (after ${listedAs("section", crossed)}), ` +
        "so some ground counts twice in the volumes. Make them narrower, or put them further apart.",
    );
  }
  return sections;
}
