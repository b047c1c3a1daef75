// How the tracers of a selection separate the sources, and how far they agree.
import { brief } from "../../../common/numbers.ts";
import type { Chart, Series } from "../../../contract/chart.ts";
import { rowsOf, type Catchment } from "../formats/data.ts";
import type { Agreement } from "../methods/consistency.ts";
import { discriminantAxes } from "../methods/selection.ts";
import { GREY, INK } from "./chart-parts.ts";
import { dotsOf, shownGroups } from "./tracer-charts.ts";

/** Of more tracers than this, only the selected and consistent ones are labelled. */
const MAX_LABELS = 40;
const MARKS = [
  {
    name: "Selected and consistent",
    selected: true,
    consistent: true,
    shape: "diamond",
    colour: INK,
  },
  { name: "Selected", selected: true, consistent: false, shape: "square", colour: "#d55e00" },
  { name: "Consistent", selected: false, consistent: true, shape: "triangle", colour: "#0072b2" },
  { name: "Neither", selected: false, consistent: false, shape: "circle", colour: GREY },
] as const;

/** With two sources or one tracer there is one axis, and the groups are set apart in rows. */
export function discriminantCharts(catchment: Catchment, selected: number[]): Chart[] {
  const placeOf = selected.length > 0 && discriminantAxes(catchment.sources.map(rowsOf), selected);
  if (!placeOf) return [];
  const groups = shownGroups(catchment);
  const oneAxis = selected.length < 2 || catchment.sources.length < 3;
  return [
    {
      title: "The sources, as the selected tracers see them",
      caption: "The sources should lie apart, and the targets between them.",
      x: { label: "First discriminant axis" },
      y: oneAxis
        ? { label: "", categories: groups.map(({ name }) => name) }
        : { label: "Second discriminant axis" },
      series: groups.map((group, k) =>
        dotsOf(group, (values) => (oneAxis ? [placeOf(values)[0], k] : placeOf(values))),
      ),
    },
  ];
}

export function agreementCharts(
  { tracers }: Catchment,
  { scores, consistent }: Agreement,
  selected: number[],
): Chart[] {
  const scored = [...scores.keys()].filter((i) => !Number.isNaN(scores[i].consensus));
  const series = MARKS.flatMap((mark): Series[] => {
    const rows = scored.filter(
      (i) => selected.includes(i) === mark.selected && consistent.includes(i) === mark.consistent,
    );
    if (rows.length === 0) return [];
    return [
      {
        type: "points",
        name: mark.name,
        shape: mark.shape,
        colour: mark.colour,
        size: 9,
        x: rows.map((i) => brief(scores[i].consensus)),
        y: rows.map((i) => brief(scores[i].conservativeness)),
        labels: rows.map((i) => tracers[i].name),
        showLabels: mark.selected || mark.consistent || scored.length <= MAX_LABELS,
        rows,
      },
    ];
  });
  if (series.length === 0) return [];
  return [
    {
      title: "Conservativeness against consensus",
      caption:
        "Tracers towards the upper right allow possible shares, and agree with the others. Doubt a selected one at the lower left.",
      // The best tracers lie near 100, and their names need room to the right.
      x: { label: "Consensus", unit: "%", min: 0, max: 110 },
      y: { label: "Conservativeness", unit: "%", min: 0 },
      series,
      linkedOutput: "tests",
    },
  ];
}
