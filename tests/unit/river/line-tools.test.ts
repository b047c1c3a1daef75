import path from "node:path";
import { describe, expect, test } from "vitest";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { RiverLine } from "../../../app/modules/river/methods/river-line.ts";
import { centreline } from "../../../app/modules/river/tools/centreline.ts";
import { grid } from "../../../app/modules/river/tools/grid.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { columnsOf, csvFile } from "../../support/csv.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const crs = "EPSG:32633";
const at = (x, y) => [500000 + x, 5200000 + y];
const range = (count, valueAt) => Array.from({ length: count }, (_, i) => valueAt(i));
const places = (...xy) => range(xy.length / 2, (i) => at(xy[2 * i], xy[2 * i + 1]));
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

const layer = (type, coordinates) =>
  writeVector(path.join(scratchFolder(), "shape.gpkg"), { crs, fields: [] }, [
    { geometry: { type, coordinates }, attributes: {} },
  ]);
const polygon = (...rings) =>
  layer(
    "Polygon",
    rings.map((ring) => [...ring, ring[0]]),
  );
const suggested = (tool, params) =>
  withInputs(tool.params, params, quietContext(), (open) => tool.suggest(params, open));

function beside(line, station, offset) {
  const { centre, right } = line.section(station, 0.01);
  return [centre[0] + offset * right[0], centre[1] + offset * right[1]];
}

function channelAlong(line, width) {
  const bank = (side) =>
    range(201, (i) => beside(line, (i * line.length) / 200, (side * width) / 2));
  return polygon([...bank(1), ...bank(-1).reverse()]);
}

function cellsOf(file) {
  using raster = new RasterFile(file);
  return raster.band().read();
}

const arc = (radius, angle) =>
  range(401, (i) => at(radius * Math.cos((i * angle) / 400), radius * Math.sin((i * angle) / 400)));
const bend = new RiverLine(arc(50, 3));

describe("river.centreline", () => {
  const straight = places(0, 0, 200, 0, 200, 20, 0, 20);
  const ends = { start: at(0, 10), end: at(200, 10) };

  test("measures a left bend, which turned round is a right bend", async () => {
    const params = {
      channel: channelAlong(bend, 10),
      start: bend.pointAt(0),
      end: bend.pointAt(150),
    };
    const result = await runTool("river.centreline", params);
    expect(result.warnings).toEqual([]);
    expect(result.values).toMatchObject({
      length: expect.closeTo(150, 0),
      meanWidth: expect.closeTo(10, 1),
    });
    expect(result.charts[1].series[0].y[5]).toBeCloseTo(1 / 50, 3);
    expect(result.charts[1].track.stations.at(-1)).toBeCloseTo(result.values.length, 3);
    const turned = await runTool("river.centreline", result.next.at(-1).params);
    expect(turned.charts[1].series[0].y[5]).toBeCloseTo(-1 / 50, 3);
  });

  test("takes islands off the wet width only", async () => {
    const channel = polygon(straight, places(90, 2, 110, 2, 110, 8, 90, 8));
    const { paths, values } = await runTool("river.centreline", { channel, ...ends, spacing: 50 });
    const stations = [...(await openVector(paths.stations)).features()];
    expect(values).toMatchObject({ islands: 1, area: 4000 });
    expect(stations[0].attributes.width).toBeNull();
    expect(stations[2].attributes).toMatchObject({
      width: expect.closeTo(20),
      wet_width: expect.closeTo(14),
    });
  });

  test("passes through a neck a hundredth as wide as the channel", async () => {
    const channel = polygon(
      places(0, 0, 99, 0, 100.3, 15, 101, 0, 200, 0, 200, 20, 102, 20, 100.3, 15.2, 99, 20, 0, 20),
    );
    const { paths } = await runTool("river.centreline", { channel, ...ends, smoothing: 0 });
    const [{ geometry }] = (await openVector(paths.line)).features();
    expect(
      Math.abs(new RiverLine(geometry.coordinates).locate(...at(100.3, 15.1)).offset),
    ).toBeLessThan(0.3);
  });

  const hairpin = new RiverLine([at(7, -150), ...arc(7, Math.PI), at(-7, -100)]);
  const meander = new RiverLine(range(301, (i) => at(i, 30 * Math.sin(i / 20))));
  test.each([
    ["bend", bend],
    ["hairpin", hairpin],
    ["meander", meander],
  ])("proposes the middle of each end of a %s", async (_, line) => {
    const channel = channelAlong(line, 10);
    const [first, last] = [line.pointAt(0), line.pointAt(line.length)];
    const { start, end } = await suggested(centreline, { channel, start: first });
    expect(Math.max(apart(start, first), apart(end, last))).toBeLessThan(1);
    const { values } = await runTool("river.centreline", { channel, start, end, smoothing: 0 });
    expect(values.length / line.length).toBeCloseTo(1, 2);
  });

  test("proposes the ends of wet cells, and not those of a long ditch or a pond", async () => {
    const isWet = (column, row) =>
      row >= 110 || (column === 40 && row > 2) || (column < 5 && row < 5);
    const channel = rasterFile(rowsOf(100, 120, (column, row) => Number(isWet(column, row))));
    const { start, end } = await suggested(centreline, { channel });
    expect(Math.max(apart(start, at(0, 5)), apart(end, at(100, 5)))).toBeLessThan(1);
  });

  test("does not follow a side arm that leaves from a corner", async () => {
    const channel = polygon(places(0, 0, 197, 0, 197, -70, 200, -70, 200, 20, 0, 20));
    expect(apart((await suggested(centreline, { channel })).end, at(200, 10))).toBeLessThan(1);
  });

  test("warns of ends that are not the channel's, and of heights taken for depths", async () => {
    const channel = polygon(straight);
    const short = await runTool("river.centreline", { channel, ...ends, end: at(90, 11) });
    expect(short.warnings.join(" ")).toMatch(/downstream end was moved by 9 m.*mean width/);
    const dem = rasterFile(rowsOf(200, 20, (column) => 100 + column / 100));
    expect((await runTool("river.centreline", { channel: dem, ...ends })).warnings[0]).toMatch(
      /heights/,
    );
    await expect(
      runTool("river.centreline", { channel, ...ends, end: at(-5, 10) }),
    ).rejects.toThrow(/ends/);
  });
});

describe("river.detrend", () => {
  const valley = (bridge) =>
    rasterFile(
      rowsOf(
        100,
        21,
        (column, row) => 50 - column / 100 + Math.abs(row - 10) / 5 + (column === 40 ? bridge : 0),
      ),
    );
  const line = layer("LineString", places(0.5, 10.5, 99.5, 10.5));

  test("takes out the fall, and is not lifted by a bridge", async () => {
    const { paths, warnings } = await runTool("river.detrend", {
      dem: valley(3),
      line,
      method: "station",
      width: 10,
    });
    const cells = cellsOf(paths.raster);
    expect(warnings).toEqual([]);
    expect([cells[5 * 100 + 70], cells[10 * 100 + 40], cells[4 * 100 + 70]]).toEqual([
      expect.closeTo(1, 4),
      expect.closeTo(3, 1),
      NaN,
    ]);
  });

  test("warns of a line that runs uphill or stops short, and of depths given as the surface", async () => {
    const warned = async (params) =>
      (await runTool("river.detrend", { dem: valley(0), line, ...params })).warnings.join(" ");
    expect(await warned({ reverse: true })).toMatch(/uphill.*turn off/);
    expect(await warned({ line: layer("LineString", places(0.5, 10.5, 50, 10.5)) })).toMatch(
      /upstream or downstream/,
    );
    expect(await warned({ surface: rasterFile(rowsOf(100, 21, () => 1)) })).toMatch(/not depths/);
    await expect(warned({ line: layer("LineString", places(0, 90, 50, 90)) })).rejects.toThrow(
      /does not cover/,
    );
  });
});

describe("river.grid", () => {
  const line = layer("LineString", bend.positions);
  const bed = (station, offset) => 20 - station / 100 + Math.abs(offset) / 4;
  const soundings = (stations, ...more) =>
    csvFile([
      ["x", "y", "z", "track"],
      ...more,
      ...stations.flatMap((s) =>
        range(11, (i) => [...beside(bend, s, i - 5), bed(s, i - 5), `T${s}`]),
      ),
    ]);
  const params = { crs, line, width: 12, cellSize: 1 };

  test("follows a bend between sections, and checks each against the others", async () => {
    const points = soundings(
      [10, 50, 90, 130],
      [...at(0, 0), 30, "land"],
      [...at(1, 1), "", "none"],
    );
    const result = await runTool("river.grid", { ...params, points, groupField: "track" });
    expect(result.values).toMatchObject({
      points: 44,
      outside: 1,
      crossRmse: expect.closeTo(0, 2),
    });
    expect(result.values.cells / 1200).toBeCloseTo(1, 1);
    expect(result.values.mean).toBeCloseTo(20 - 0.7 + 0.625, 1);
    expect(result.warnings.join(" ")).toMatch(/1 point outside/);
    expect(columnsOf(result.paths.table).offset.map(Number)[0]).toBeCloseTo(-5, 3);
    expect(await suggested(grid, { points, crs, line })).toMatchObject({
      width: 11,
      groupField: "track",
    });
  });

  test("by inverse distance fills the corridor, between the first and last points only", async () => {
    const { values } = await runTool("river.grid", {
      ...params,
      points: soundings([50, 90]),
      method: "idw",
    });
    expect(values.cells / (40 * 12)).toBeCloseTo(1, 1);
  });

  test("warns of a long gap and of a corridor that overlaps itself, and refuses one section", async () => {
    expect(
      (await runTool("river.grid", { ...params, points: soundings([10, 130]) })).warnings[0],
    ).toMatch(/gap/);
    const points = csvFile([
      ["x", "y", "z"],
      ...places(2, -2, 2, 2, 3, 6, 3, 10).map((place) => [...place, 1]),
    ]);
    const hairpin = layer("LineString", places(0, 0, 60, 0, 60, 8, 0, 8));
    expect(
      (await runTool("river.grid", { ...params, points, line: hairpin })).warnings.join(" "),
    ).toMatch(/overlaps itself/);
    const section = csvFile([
      ["x", "y", "z"],
      ...places(5, -2, 5, 0, 5, 2).map((place) => [...place, 1]),
    ]);
    await expect(
      runTool("river.grid", { ...params, points: section, line: hairpin }),
    ).rejects.toThrow(/collinear/);
  });
});
