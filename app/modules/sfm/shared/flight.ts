// What a tool's preview gives the editor of a flight's time span.
import type { Chart } from "../../../contract/chart.ts";

/** The chart's x axis counts seconds from `start`. It is null for a track with no times. */
export type FlightPreview = { chart: Chart; start: number } | null;
