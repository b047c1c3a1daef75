// The charts of a DEM of difference.
import type { Chart } from "../../../contract/chart.ts";
import type { ChangeBins, ChangeTotals } from "../methods/change-budget.ts";

export const [EROSION, DEPOSITION, NET] = ["#c9403a", "#3a7fbd", "#6b7280"];
const UNDETECTED = "#c4c7cc";

export interface ChangeUnits {
  height?: string;
  area: string;
  volume: string;
}

export function volumeChart(totals: ChangeTotals, units: ChangeUnits): Chart {
  const values = [-totals.erosionVolume, totals.depositionVolume, totals.netVolume];
  const errors = [totals.erosionError, totals.depositionError, totals.netError];
  return {
    title: "Sediment budget",
    x: { label: "", categories: ["Erosion", "Deposition", "Net"] },
    y: { label: "Volume", unit: units.volume },
    series: [
      {
        type: "bars",
        values,
        colours: [EROSION, DEPOSITION, NET],
        low: values.map((value, i) => value - errors[i]),
        high: values.map((value, i) => value + errors[i]),
      },
    ],
  };
}

/** Area and volume by change. Where only some of a bin is detected, that is drawn over the grey whole. */
export function changeHistograms(
  bins: ChangeBins,
  perCell: Record<"cells" | "depths", number>,
  units: ChangeUnits,
): Chart[] {
  const { edges, detected, undetected } = bins.result();
  const chart = (label: string, unit: string, of: "cells" | "depths"): Chart => {
    const found = detected[of].map((sum) => sum * perCell[of]);
    const grey = undetected[of].map((sum, bin) => sum && sum * perCell[of] + found[bin]);
    const part = (name: string, colour: string, counts: number[]) =>
      ({ type: "histogram", name, colour, edges, counts }) as const;
    // Where most of the ground has not changed, its grey bars would flatten all the others.
    const top = 1.5 * Math.max(...found);
    const isCut = top > 0 && Math.max(...grey) > 2 * top;
    return {
      title: `${label} by change in height`,
      caption: isCut ? "The tallest grey bars are cut off." : undefined,
      x: { label: "Change in height", unit: units.height },
      y: { label, unit, max: isCut ? top : undefined },
      series: [
        part("Not detected", UNDETECTED, grey),
        part(
          "Erosion",
          EROSION,
          found.map((sum, bin) => (edges[bin] < 0 ? sum : 0)),
        ),
        part(
          "Deposition",
          DEPOSITION,
          found.map((sum, bin) => (edges[bin] < 0 ? 0 : sum)),
        ),
      ],
    };
  };
  return [chart("Area", units.area, "cells"), chart("Volume", units.volume, "depths")];
}
