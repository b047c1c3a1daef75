import { Random } from "../../../app/math/statistics/random.ts";
import { scratchFile } from "../../support/files.ts";

export const [EAST, NORTH] = [500000, 5600000];

/** Rows of x, y and z, at random over a square from the origin. */
export function scattered(count, side, heightAt, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [x, y] = [side * random.uniform(), side * random.uniform()];
    return [x, y, heightAt(x, y, random)];
  });
}

/** The same at the centres of a grid's cells. */
export function gridded(nodes, spacing, heightAt) {
  return Array.from({ length: nodes * nodes }, (_, i) => {
    const [column, row] = [i % nodes, Math.floor(i / nodes)];
    const [x, y] = [(column + 0.5) * spacing, (row + 0.5) * spacing];
    return [x, y, heightAt(x, y, column, row)];
  });
}

/** The parameters for a text cloud of these points, far from the origin as a survey is. */
export function survey(points, header = "x,y,z") {
  const rows = points.map(([x, y, ...rest]) => [EAST + x, NORTH + y, ...rest]);
  return { cloud: scratchFile("survey.csv", [header, ...rows].join("\n")), crs: "EPSG:32633" };
}
