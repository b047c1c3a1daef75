// How a filter's ground compares with the file's own, and how it looks from the side.
import type { Chart } from "../../../contract/chart.ts";
import type { Extent } from "../../../contract/data.ts";
import type { Batch, Units } from "../../../io/cloud/index.ts";
import { ratio } from "../../../math/statistics/statistics.ts";
import { GROUND_COLOUR } from "../../../sdk/clouds/index.ts";

/** Points by their former and new class: other and other, other and ground, ground and other, both ground. */
export type Confusion = [number, number, number, number];

/** In percent (Sithole and Vosselman 2004). Null where the file had no ground. */
export function agreementOf([neither, accepted, rejected, both]: Confusion) {
  const all = neither + accepted + rejected + both;
  if (rejected + both === 0) return null;
  const error = (accepted + rejected) / all;
  const [before, after] = [(rejected + both) / all, (accepted + both) / all];
  const chance = before * after + (1 - before) * (1 - after);
  return {
    typeI: ratio(100 * rejected, rejected + both),
    typeII: ratio(100 * accepted, accepted + neither),
    totalError: 100 * error,
    kappa: ratio(100 * (1 - error - chance), 1 - chance),
  };
}

export function confusionChart([neither, accepted, rejected, both]: Confusion): Chart {
  const categories = ["Ground", "Other"];
  const values = [
    [both, rejected],
    [accepted, neither],
  ];
  return {
    title: "Agreement with the file's classes",
    caption: "The number of points. Those off the diagonal have changed their class.",
    x: { label: "Found by the filter", categories },
    y: { label: "In the file", categories, reverse: true },
    series: [{ type: "heatmap", x: [0, 1], y: [0, 1], values, ramp: "blues", showValues: true }],
  };
}

const SECTION_METRES = 150;
const SECTION_POINTS = 1200;

/** A west-east strip through the middle of some bounds, just wide enough to hold about a thousand points. */
export class Section {
  private readonly strip: Extent;
  private readonly sides = [0, 1].map(() => ({ x: [] as number[], y: [] as number[] }));

  constructor(
    [west, south, east, north]: Extent,
    points: number,
    private readonly units: Units,
  ) {
    const length = Math.min(east - west, SECTION_METRES / units.horizontalMetres);
    const width = ((north - south) * SECTION_POINTS * ((east - west) / length || 1)) / points;
    const [x, y] = [(west + east) / 2, (south + north) / 2];
    this.strip = [x - length / 2, y - width / 2, x + length / 2, y + width / 2];
  }

  add(batch: Batch, isGround: (point: number) => boolean): void {
    const [x, y, z] = ["x", "y", "z"].map((name) => batch.column(name));
    const [west, south, east, north] = this.strip;
    for (let i = 0; i < x.length; i++) {
      if (y[i] < south || y[i] > north || x[i] < west || x[i] > east) continue;
      const side = this.sides[Number(isGround(i))];
      if (side.x.length === SECTION_POINTS) continue;
      side.x.push(Number((x[i] - west).toFixed(2)));
      side.y.push(Number(z[i].toFixed(2)));
    }
  }

  charts(): Chart[] {
    const [[other, ground], [west, south, , north]] = [this.sides, this.strip];
    if (other.x.length + ground.x.length === 0) return [];
    return [
      {
        title: "A section through the cloud",
        caption: `Eastwards from ${west.toFixed(0)}, ${((south + north) / 2).toFixed(0)}. The ground should be one unbroken line.`,
        x: { label: "Distance", unit: this.units.horizontalSymbol },
        y: { label: "Elevation", unit: this.units.verticalSymbol },
        series: [
          { type: "points", name: "Other", colour: "#41ab5d", size: 3, ...other },
          { type: "points", name: "Ground", colour: GROUND_COLOUR, size: 3, ...ground },
        ],
      },
    ];
  }
}
