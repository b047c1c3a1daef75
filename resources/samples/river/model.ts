// A made-up result of a river model, on a mesh that follows the channel. No flow was computed for it.
import { bedAt, simulatedChange, SOUTH, studiedReach, WEST } from "./data.ts";
import { triangleGrid, writeSelafin } from "./selafin.ts";
import { placeOf } from "./valley.ts";

/** In metres. */
const [ALONG, ACROSS, HALF_SPAN] = [10, 5, 45];
const [UPSTREAM_LEVEL, FALL] = [411, 1.9];
/** How far the water stands above its usual level, in each year. */
const STAGES = [0, 0.5, -0.3, 0.8, 0.2, 0];
const YEAR_SECONDS = 365.25 * 86_400;

export function writeModelResults(path: string): string {
  const reach = studiedReach(ALONG);
  const columns = reach.length + 1;
  const { x: column, y: row, triangles } = triangleGrid(columns, (2 * HALF_SPAN) / ACROSS);
  const nodes = Array.from(column, (_, node) => {
    const [along, left] = [reach[0] + (column[node] - 1) * ALONG, row[node] * ACROSS - HALF_SPAN];
    const [from, to] = [placeOf(along - 2, 0), placeOf(along + 2, 0)];
    return {
      place: placeOf(along, left),
      heading: Math.atan2(to[1] - from[1], to[0] - from[0]),
      firstBed: bedAt(along, left, 0),
      change: simulatedChange(along, left),
      level: UPSTREAM_LEVEL - (FALL * column[node]) / columns,
    };
  });
  const bed = (node: number, step: number) =>
    nodes[node].firstBed + (nodes[node].change * step) / (STAGES.length - 1);
  const depth = (node: number, step: number) =>
    Math.max(0, nodes[node].level + STAGES[step] - bed(node, step));
  // Manning's formula, with one slope and roughness for the whole reach.
  const speed = (node: number, step: number) => 0.8 * depth(node, step) ** (2 / 3);
  return writeSelafin(path, {
    x: nodes.map(({ place }) => place[0]),
    y: nodes.map(({ place }) => place[1]),
    triangles,
    origin: [WEST, SOUTH],
    date: [2019, 9, 1, 0, 0, 0],
    times: STAGES.map((_, year) => year * YEAR_SECONDS),
    variables: {
      "VELOCITY U": (node, step) => speed(node, step) * Math.cos(nodes[node].heading),
      "VELOCITY V": (node, step) => speed(node, step) * Math.sin(nodes[node].heading),
      "WATER DEPTH": depth,
      BOTTOM: bed,
    },
    units: { "VELOCITY U": "M/S", "VELOCITY V": "M/S", "WATER DEPTH": "M", BOTTOM: "M" },
  });
}
