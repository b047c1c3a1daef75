import { defineTool } from "../../../sdk/tool.ts";
import {
  DIFFERENCE_OUTPUTS,
  differenceParams,
  sameSurveys,
  SurveyDifference,
} from "../differencing.ts";
import { changeHistograms, volumeChart } from "../display/change-charts.ts";

export const demDifference = defineTool({
  id: "geo.dem-difference",
  title: "DEM of difference",
  summary: "Maps erosion and deposition between two surveys, and adds up their volumes.",
  help: `The change is the later height minus the earlier one, so erosion is negative (red) and deposition positive (blue). Only change beyond the level of detection counts towards the areas and volumes.

Give that level directly as the smallest real change, or give the error of each survey as a standard deviation. The two errors are then combined in quadrature and multiplied by the normal quantile of the confidence, 1.96 at 95 %. An error may be a raster, for a survey that is poorer under water or vegetation.

The error of a volume is the cells' uncertainty times their area, summed. That assumes the worst: that all cells err the same way.

Changes, thresholds and errors are in the unit of height of the earlier DEM, and the later one is converted to it. Areas and volumes are in the unit of the map. A change of more than 100 m gives a warning.

If one survey is shifted against the other, slopes that face one way seem to erode and those opposite to fill. Where most of the ground shows that pattern, a warning gives the size of the shift, and offers to align the DEMs. A shift on level ground, or in height alone, cannot be seen so.`,
  tags: [
    "dod",
    "cut and fill",
    "change detection",
    "volume",
    "gcd",
    "erosion",
    "deposition",
    "geomorphic change detection",
    "level of detection",
    "minlod",
    "scour and fill",
    "dem differencing",
    "stockpile",
    "difference",
  ],
  citations: [
    "Brasington et al. (2003): propagating survey errors into a level of detection.",
    "Wheaton et al. (2010): uncertainty in DEMs from repeat surveys (Geomorphic Change Detection).",
  ],
  params: differenceParams,
  values: {
    erosionVolume: { label: "Erosion", headline: true },
    depositionVolume: { label: "Deposition", headline: true },
    netVolume: { label: "Net change", headline: true },
    erosionError: { label: "Error of the erosion" },
    depositionError: { label: "Error of the deposition" },
    netError: { label: "Error of the net change" },
    erosionArea: { label: "Area of erosion" },
    depositionArea: { label: "Area of deposition" },
    levelOfDetection: { label: "Level of detection" },
    rawErosionVolume: { label: "Erosion with no threshold" },
    rawDepositionVolume: { label: "Deposition with no threshold" },
    cells: { label: "Cells in both surveys" },
  },
  outputs: DIFFERENCE_OUTPUTS,

  run(given, context) {
    const surveys = new SurveyDifference(given, context);
    const { units, cellArea, cellVolume, levelOfDetection } = surveys;
    const { totals, bins, outputs, note, next } = surveys.write(context);
    const unitFor = (name: string) => (name.endsWith("Area") ? units.area : units.volume);
    return {
      values: { ...totals, levelOfDetection },
      units: {
        ...Object.fromEntries(Object.keys(totals).map((name) => [name, unitFor(name)])),
        cells: undefined,
        levelOfDetection: units.height,
      },
      outputs,
      notes: [note],
      charts: [
        volumeChart(totals, units),
        ...changeHistograms(bins, { cells: cellArea, depths: cellVolume }, units),
      ],
      next: [
        ...next,
        { label: "Add up the change by reach", tool: "river.budget", params: sameSurveys(given) },
      ],
    };
  },
});
