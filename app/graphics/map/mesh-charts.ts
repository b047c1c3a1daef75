// The charts under the map: a mesh's time series at a place, and its section along a line.
import { dateText, meshTimeText } from "../../common/mesh-times.ts";
import type { Chart, Series } from "../../contract/chart.ts";
import type { MeshSection } from "../../contract/services/mesh.ts";
import type { MeshStyle } from "../../contract/style.ts";
import type { Look } from "./look.ts";
import { datasetWithRole, meshShown } from "./mesh-styling.ts";

const WATER = "#2b83c4";
const BED = "#8c6239";
const OTHER = "#d55e00";
const TIME_UNITS = [
  [86_400, "d"],
  [3600, "h"],
  [60, "min"],
] as const;

export function seriesChart(look: Look<MeshStyle>, values: (number | null)[]): Chart {
  const { dataset, label, unit, time } = meshShown(look);
  const { times } = dataset!;
  const { referenceTime } = look.info.mesh!;
  const start = referenceTime === undefined ? 0 : times[0];
  const span = times.at(-1)! - start;
  const [seconds, timeUnit] = TIME_UNITS.find(([length]) => span >= 4 * length) ?? [1, "s"];
  const x = times.map((each) => (each - start) / seconds);
  const since =
    referenceTime === undefined ? "" : ` since ${dateText(referenceTime + 1000 * start)}`;
  return {
    title: `${label} at this place`,
    x: { label: `Time${since}`, unit: timeUnit, min: x[0], max: x.at(-1) },
    y: { label, unit },
    series: [{ type: "line", name: label, colour: WATER, x, y: values, markers: x.length <= 60 }],
    rules: [{ axis: "x", value: (time - start) / seconds }],
  };
}

/** Water over the bed. A dataset that these two do not show has an axis of its own. */
export function sectionChart(look: Look<MeshStyle>, section: MeshSection): Chart {
  const { distances: x, bed, level, values } = section;
  const { dataset, label, unit, time, question } = meshShown(look);
  const series: Series[] = [];
  if (bed && level) {
    const low = bed.map((height, i) => (level[i] === null ? null : height));
    series.push({ type: "band", name: "Water", colour: WATER, x, low, high: level });
  }
  if (level) series.push({ type: "line", name: "Water", colour: WATER, x, y: level });
  if (bed) series.push({ type: "line", name: "Bed", colour: BED, x, y: bed });
  const hasHeights = series.length > 0;
  const isShown = hasHeights && dataset?.role && !dataset.vector && !question.change;
  const secondAxis = hasHeights && !isShown;
  if (!isShown) series.push({ type: "line", name: label, colour: OTHER, x, y: values, secondAxis });
  const heights = datasetWithRole(look.info, "level") ?? datasetWithRole(look.info, "bed");
  const changes = look.info.mesh!.datasets.some(({ times }) => times.length > 1);
  return {
    title: changes ? `Section at ${meshTimeText(look.info.mesh!, time)}` : "Section",
    x: { label: "Distance", unit: section.unit, min: 0 },
    y: hasHeights ? { label: "Elevation", unit: heights!.unit } : { label, unit },
    y2: secondAxis ? { label, unit } : undefined,
    series,
  };
}
