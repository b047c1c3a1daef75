// The charts of a DEM of difference.
import type { Chart } from "../../contract/chart.ts";
import type { ChangeBins, ChangeTotals } from "./change-budget.ts";

const [EROSION, DEPOSITION, NET, UNDETECTED] = ["#c9403a", "#3a7fbd", "#6b7280", "#c4c7cc"];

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
  { all, detected }: Record<"all" | "detected", ChangeBins>,
  cellArea: number,
  units: ChangeUnits,
): Chart[] {
  const { edges } = all;
  const chart = (label: string, unit: string, of: "cells" | "depths"): Chart => {
    const part = (
      name: string,
      colour: string,
      bins: ChangeBins,
      shows: (bin: number) => boolean,
    ) => ({
      type: "histogram" as const,
      name,
      colour,
      edges,
      counts: Array.from(bins[of], (sum, bin) => (shows(bin) ? sum * cellArea : 0)),
    });
    // Where most of the ground has not changed, its grey bars would flatten all the others.
    const top = 1.5 * cellArea * Math.max(...detected[of]);
    const isCut = top > 0 && cellArea * Math.max(...all[of]) > 2 * top;
    return {
      caption: isCut ? "The tallest grey bars are cut off." : undefined,
      title: `${label} by change in height`,
      x: { label: "Change in height", unit: units.height },
      y: { label, unit, max: isCut ? top : undefined },
      series: [
        part("Not detected", UNDETECTED, all, (bin) => all.cells[bin] > detected.cells[bin]),
        part("Erosion", EROSION, detected, (bin) => edges[bin] < 0),
        part("Deposition", DEPOSITION, detected, (bin) => edges[bin] >= 0),
      ],
    };
  };
  return [chart("Area", units.area, "cells"), chart("Volume", units.volume, "depths")];
}
