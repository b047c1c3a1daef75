import { describe, expect, test } from "vitest";
import { Random } from "../../../app/math/statistics/random.ts";
import { inverseDistance } from "../../../app/modules/geo/methods/gridding.ts";
import { joinEndToStart } from "../../../app/modules/river/methods/join-parts.ts";
import { RiverLine } from "../../../app/modules/river/methods/river-line.ts";
import { fallingTrend, StationSpreader } from "../../../app/modules/river/methods/trend.ts";
import { percentile, sortedValid } from "../../../app/math/statistics/statistics.ts";

const lineOf = (...xy) => new RiverLine(xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]])));

function wandering(count) {
  const random = new Random(3);
  let [x, y, heading] = [10, 30, 0];
  return new RiverLine(
    Array.from({ length: count }, () => {
      heading += 1.5 * (random.uniform() - 0.5);
      return [(x += Math.cos(heading)), (y += Math.sin(heading))];
    }),
  );
}

const grid = { transform: [-20, 1.1, 0, 70, 0, -1.3] };
const window = { column: 3, row: 2, columns: 75, rows: 60 };
const centreOf = (cell) => [
  -20 + 1.1 * (3.5 + (cell % 75)),
  70 - 1.3 * (2.5 + Math.floor(cell / 75)),
];

describe("station and offset", () => {
  test("the offset is positive on the right, and the ends are prolonged", () => {
    const line = lineOf(0, 0, 10, 0, 10, 0, 10, 10);
    expect(line.locate(4, -2)).toEqual({ station: 4, offset: 2 });
    expect(line.locate(-30, 1, 2)).toEqual({ station: -30, offset: -1 });
    expect(line.locate(11, 25)).toEqual({ station: 35, offset: 1 });
    expect(line.locate(13, -4)).toEqual({ station: 10, offset: 5 });
    expect(line.locate(4, -2, 1.9).station).toBeNaN();
  });

  test("a tie goes to the least station, and a sharp corner keeps its side", () => {
    expect(lineOf(0, 0, 10, 0, 10, 4, 0, 4).locate(3, 2)).toEqual({ station: 3, offset: -2 });
    expect(lineOf(0, 0, 10, 0, 0, 1).locate(13, 4)).toEqual({ station: 10, offset: 5 });
  });

  test("a section is square to the chord, and stations reach the end", () => {
    const line = lineOf(0, 0, 10, 0, 10, 10);
    expect(line.section(10, 8).right).toEqual([
      expect.closeTo(Math.SQRT1_2),
      expect.closeTo(-Math.SQRT1_2),
    ]);
    expect([...line.stations(10.0000001)]).toHaveLength(3);
  });

  test("cells get what a search of every segment gives, with or without a limit", () => {
    const line = wandering(70);
    const { positions, vertexStations } = line;
    const [all, near] = [Infinity, 4].map((limit) => line.locateCells(grid, window, limit));
    const wrong = [...all.stations.keys()].filter((cell) => {
      const [x, y] = centreOf(cell);
      let best = { distance: Infinity, station: NaN };
      for (let i = 0; i < positions.length - 1; i++) {
        const [[ax, ay], [bx, by]] = [positions[i], positions[i + 1]];
        const share = Math.max(0, Math.min(1, (x - ax) * (bx - ax) + (y - ay) * (by - ay)));
        const distance = Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
        if (distance < best.distance) best = { distance, station: vertexStations[i] + share };
      }
      const [station, offset] = [all.stations[cell], all.offsets[cell]];
      const clamped = Math.max(0, Math.min(line.length, station));
      return !(
        Math.abs(clamped - best.station) < 1e-5 &&
        Math.abs(Math.hypot(offset, station - clamped) - best.distance) < 1e-9 &&
        Object.is(near.offsets[cell], Math.abs(offset) <= 4 ? offset : NaN)
      );
    });
    expect(wrong).toEqual([]);
  });

  test("parts are joined end to start, and not across a fork or against each other", () => {
    const [a, b, c, d] = [0, 1, 2, 3].map((x) => [x, x * x]);
    expect(
      joinEndToStart([
        [b, c],
        [a, b],
        [c, d],
      ]),
    ).toEqual([a, b, c, d]);
    expect(
      joinEndToStart([
        [a, b],
        [b, c],
        [b, d],
      ]),
    ).toBeUndefined();
    expect(
      joinEndToStart([
        [a, b],
        [c, b],
      ]),
    ).toBeUndefined();
  });
});

describe("the trend", () => {
  test("is that of the min-max formula of isotonic median regression", () => {
    const random = new Random(1);
    const z = Float64Array.from({ length: 30 }, (_, i) => random.uniform() - i / 40);
    const median = (from, to) => percentile(sortedValid(z.subarray(from, to + 1)), 50);
    const expected = z.map((_, i) =>
      Math.min(
        ...z
          .slice(0, i + 1)
          .map((_, from) => Math.max(...z.slice(i).map((_, k) => median(from, i + k)))),
      ),
    );
    expect([...fallingTrend(z)]).toEqual([...expected].map((value) => expect.closeTo(value, 12)));
  });

  test.each([
    [12, 2],
    [5, 1.5],
    [500, 2],
  ])("is spread as a search for the %i nearest would, with power %d", (count, power) => {
    const { x, y, vertexStations: z } = wandering(120);
    [x[7], y[7]] = centreOf(1000);
    const valueAt = inverseDistance({ x, y, z }, { maxPoints: count, power });
    const wanted = new Float64Array(75 * 60).map((_, cell) => (cell % 7 === 3 ? NaN : 0));
    const spread = new StationSpreader({ x, y, z }, count, power).spread(grid, window, wanted);
    const misses = spread.map((value, cell) => Math.abs(value - valueAt(...centreOf(cell))));
    expect(misses.filter((miss) => miss < 1e-9)).toHaveLength(
      wanted.filter((value) => value === 0).length,
    );
  });
});
