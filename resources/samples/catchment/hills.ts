// Made-up loess hills around a brook. Positions are in metres east and north of the south-west corner.
import type { Point } from "../../../app/contract/data.ts";
import { bump, noise, smoothStep } from "../river/valley.ts";

export const [WIDTH, HEIGHT] = [3600, 2600];

const VALLEY_SLOPE = 0.009;
const HILL_HEIGHT = 23;
/** The watershed lies about this far from the valleys. */
const HILL_REACH = 520;

/** The main valley from its mouth, and the side valleys from where they join it. */
const VALLEYS: Point[][] = [
  [
    [3900, 1150],
    [3200, 1230],
    [2650, 1120],
    [2100, 1290],
    [1500, 1240],
    [850, 1420],
  ],
  [
    [2650, 1120],
    [2450, 1620],
    [2050, 1930],
  ],
  [
    [2100, 1290],
    [1800, 850],
    [1300, 690],
  ],
];

/** The distance to the nearest valley, with the ridges between valleys rounded off. */
function distanceToValleys(x: number, y: number): number {
  let sum = 0;
  for (const valley of VALLEYS) {
    let least = Infinity;
    for (let i = 1; i < valley.length; i++) {
      const [[ax, ay], [bx, by]] = [valley[i - 1], valley[i]];
      const along =
        ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      const share = Math.max(0, Math.min(1, along));
      least = Math.min(
        least,
        (x - ax - share * (bx - ax)) ** 2 + (y - ay - share * (by - ay)) ** 2,
      );
    }
    sum += 1 / least ** 2;
  }
  return sum ** -0.25;
}

/** How far from a valley floor a place is, in a landscape that is bent so that nothing is straight. */
export function valleyDistance(x: number, y: number): number {
  return distanceToValleys(x + 70 * noise(x, y, 430), y + 80 * noise(y, x, 390));
}

export function heightAt(x: number, y: number): number {
  const distance = valleyDistance(x, y);
  const hill = HILL_HEIGHT * (bump(distance - HILL_REACH, 0.75 * HILL_REACH) - 0.17);
  const hollows = smoothStep(20, 260, distance) * (3 * noise(x, y, 260) + 0.7 * noise(x, y, 110));
  return 62 + VALLEY_SLOPE * (WIDTH - x) + hill + hollows;
}
