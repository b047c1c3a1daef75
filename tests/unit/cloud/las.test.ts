import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { openCloud, unitsOf } from "../../../app/io/cloud/index.ts";
import { cloudFile, columnsIn, extraBytesRecord, FORMATS, lasBytes } from "../../support/clouds.ts";
import {
  lasRecord,
  randomRecords,
  recordsIn,
  rewritten,
  warningsInto,
} from "../../support/clouds.ts";
import { hasShared, needsShared, scratchFile, SHARED } from "../../support/files.ts";
import { readWithLazPerf } from "../../support/laz-perf.ts";

const lasFile = (points, options) => scratchFile("cloud.las", lasBytes(points, options));
const firstOf = (columns) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[0]]));

test("LAS 1.5, with its longer header, gives the points of LAS 1.4 and can be saved again", async () => {
  const points = randomRecords(7, 20);
  const expected = await columnsIn(lasFile(points));
  const file = lasFile(points, { minor: 5 });
  expect(expected.x).toHaveLength(20);
  expect(await columnsIn(file)).toEqual(expected);
  expect(await columnsIn(await rewritten(file, "copy.las"))).toEqual(expected);
  await expect(columnsIn(lasFile(points, { minor: 6 }))).rejects.toThrow("LAS 1.6");
});

describe("attributes lie where the specification has them", () => {
  const position = "01000000" + "feffffff" + "2c010000" + "3412";
  const place = { x: 1000.01, y: 1999.98, z: 3, intensity: 0x1234 };
  const [time, colour] = ["000000000000f83f", "010002000300"];
  const wave = "07" + "0800000001000000" + "09000000" + "0000803f000000400000404000008040";
  const rest = {
    ...{ user_data: 9, point_source_id: 258, gps_time: 1.5, red: 1, green: 2, blue: 3 },
    ...{ wave_index: 7, wave_offset: 2 ** 32 + 8, wave_size: 9, wave_location: 1 },
    ...{ wave_dx: 2, wave_dy: 3, wave_dz: 4 },
  };
  const read = async (format, hex) =>
    firstOf(
      await columnsIn(
        lasFile({ format, length: hex.length / 2, records: Buffer.from(hex, "hex") }),
      ),
    );

  test("in format 5", async () => {
    expect(await read(5, `${position}5aa6f6090201${time}${colour}${wave}`)).toEqual({
      ...{ ...place, ...rest, return_number: 2, number_of_returns: 3, scan_direction: 1 },
      ...{ edge_of_flight_line: 0, classification: 6, synthetic: 1, key_point: 0, withheld: 1 },
      scan_angle: -10,
    });
  });

  test("in format 10", async () => {
    expect(await read(10, `${position}c9aa41090cfe0201${time}${colour}0400${wave}`)).toEqual({
      ...{ ...place, ...rest, return_number: 9, number_of_returns: 12, synthetic: 0, key_point: 1 },
      ...{ withheld: 0, overlap: 1, scanner_channel: 2, scan_direction: 0, edge_of_flight_line: 1 },
      ...{ classification: 65, scan_angle: -3, nir: 4 },
    });
  });

  test("in extra bytes, with a scale, a code for no value, a pair and a clashing name", async () => {
    const records = Buffer.alloc(2 * 27);
    records.set([10, 0, 1, 2, 3], 20);
    records.set([255, 255], 47);
    const entries = [
      { name: "Echo width (ns)", type: 4, scale: 0.5, offset: 1, noData: -1 },
      { name: "pair", type: 11 },
      { name: "Z", type: 1 },
    ];
    const file = lasFile(
      { format: 0, length: 27, records },
      { before: [extraBytesRecord(entries)] },
    );
    const columns = await columnsIn(file);
    expect([...columns.echo_width_ns]).toEqual([6, NaN]);
    expect(firstOf(columns)).toMatchObject({ pair_1: 1, pair_2: 2, extra_z: 3 });
  });
});

describe.each(FORMATS)("point format %i", (format) => {
  const points = randomRecords(format, 1500, { extraBytes: 5 });
  const before = [extraBytesRecord([{ name: "echo", type: 3, scale: 0.25 }])];
  const file = lasFile(points, { before });

  test("keeps every byte through LAZ and back", async () => {
    const packed = await rewritten(file, "packed.laz");
    expect(recordsIn(await rewritten(packed, "again.las")).equals(points.records)).toBe(true);
  });

  test("keeps every attribute through PLY, CSV and format 10", async () => {
    const { wave_offset: _, ...original } = await columnsIn(file);
    const targets = [["a.ply"], ["a.ply", { plyEncoding: "ascii" }], ["a.csv"]];
    for (const [name, options] of [...targets, ["a.laz", { pointFormat: 10 }]]) {
      const copy = await columnsIn(await rewritten(file, name, options));
      for (const [attribute, values] of Object.entries(original)) {
        const step = attribute === "scan_angle" ? 0.003 : 1e-8;
        const agrees = (value, i) =>
          !Number.isFinite(value) ||
          Math.abs(copy[attribute][i] - value) <= Math.max(step, 1e-15 * Math.abs(value));
        expect(values.every(agrees), `${attribute} in ${name}`).toBe(true);
      }
    }
  });

  test.skipIf([4, 5, 9, 10].includes(format))("is packed so that laz-perf reads it", async () => {
    // More than one chunk. laz-perf follows scanner channels in its own way.
    const many = randomRecords(format, 50_200, { extraBytes: format % 2, channels: false });
    const packed = await rewritten(lasFile(many), "packed.laz");
    expect((await readWithLazPerf(packed)).equals(many.records)).toBe(true);
  });
});

test("a LAZ file gives the same values when only some of its layers are unpacked", async () => {
  const cloud = await openCloud(await rewritten(lasFile(randomRecords(10, 500)), "a.laz"));
  const [whole] = cloud.batches();
  for (const { name } of cloud.attributes) {
    const [part] = cloud.batches({ attributes: [name] });
    expect(part.column(name), name).toEqual(whole.column(name));
  }
});

test.skipIf(!hasShared)(
  needsShared("real files are packed byte for byte as LASzip packs them"),
  async () => {
    const packedIn = (file) => {
      const bytes = fs.readFileSync(file);
      const start = bytes.readUInt32LE(96);
      return bytes.subarray(start + 8, bytes.readUInt32LE(start));
    };
    const names =
      "simple extra-bytes format4-waveform format6-evlr format8-france format10-waveform";
    for (const name of [...names.split(" "), "../forest/megaplot"]) {
      const file = path.join(SHARED, "data/cloud", `${name}.laz`);
      expect(packedIn(await rewritten(file, "a.laz")).equals(packedIn(file)), name).toBe(true);
    }
  },
);

describe("headers", () => {
  const points = randomRecords(1, 10);
  async function open(bytes, options) {
    const warnings = [];
    const columns = await columnsIn(
      scratchFile("tile.las", bytes),
      options,
      warningsInto(warnings),
    );
    return [columns.x.length, warnings.join(" ")];
  }

  test.each([0, 1, 2, 3, 4])("LAS 1.%i is read, and its wrong bounds are noted", async (minor) => {
    expect(await open(lasBytes(points, { minor }))).toEqual([
      10,
      expect.stringMatching(/header bounds/),
    ]);
  });

  test.each([0, 7])("a count of %i is corrected", async (count) => {
    expect(await open(lasBytes(points, { count }))).toEqual([
      10,
      expect.stringMatching(/header count/),
    ]);
  });

  test("a truncated file is refused, unless it is to be salvaged", async () => {
    const cut = lasBytes(points).subarray(0, -30);
    await expect(open(cut)).rejects.toThrow(/tile.las is truncated.* 10 points, the file holds 8/);
    expect(await open(cut, { salvage: true })).toEqual([8, expect.stringMatching(/truncated/)]);
  });

  test("the start of a truncated LAZ file is salvaged", async () => {
    const whole = await rewritten(lasFile(randomRecords(1, 3000)), "a.laz");
    const cut = scratchFile("cut.laz", fs.readFileSync(whole).subarray(0, 15_000));
    await expect(openCloud(cut)).rejects.toThrow(/cut.laz is truncated/);
    const { gps_time: times } = await columnsIn(cut, { salvage: true });
    expect(times.length).toBeGreaterThan(300);
    expect(times).toEqual((await columnsIn(whole)).gps_time.subarray(0, times.length));
  });

  test("other programs' records survive, before and after the points", async () => {
    const [before, after] = [false, true].map((extended, i) => [
      lasRecord("survey", i, Buffer.from(`note ${i}`), extended),
    ]);
    const packed = await rewritten(lasFile(randomRecords(6, 10), { before, after }), "a.laz");
    const bytes = fs.readFileSync(await rewritten(packed, "a.las"));
    expect([bytes.includes(before[0]), bytes.subarray(-after[0].length)]).toEqual([true, after[0]]);
  });

  test.each([
    ["EPSG:32633", undefined, "metre", "metre"],
    ["EPSG:2992", undefined, "foot", "foot"],
    ["EPSG:2263", { unit: "metre" }, "us-foot", "metre"],
    ["EPSG:26910", { unit: "us-foot" }, "metre", "us-foot"],
  ])("%s with heights in %o survives every format", async (crs, vertical, across, up) => {
    let file = cloudFile({ x: [1], y: [2], z: [3] }, { crs, vertical });
    for (const [name, options] of [
      ["a.las", { version: "1.2", pointFormat: 0 }],
      ["a.ply"],
      ["a.csv"],
      ["a.laz"],
    ]) {
      const cloud = await openCloud((file = await rewritten(file, name, options)));
      expect([cloud.crs, unitsOf(cloud)], name).toMatchObject([
        crs,
        { horizontal: across, vertical: up },
      ]);
    }
  });

  test("what a point format cannot hold is refused, and what it lacks is dropped with a warning", async () => {
    const point = { x: [1], y: [2], z: [3], red: [9], green: [0], blue: [0] };
    const wide = cloudFile({ ...point, classification: [65] });
    await expect(rewritten(wide, "a.las", { pointFormat: 3 })).rejects.toThrow(
      /classification is 65/,
    );
    const warnings = [];
    await rewritten(wide, "a.las", { pointFormat: 6 }, warningsInto(warnings));
    expect(warnings).toEqual([expect.stringMatching(/has no red/)]);
  });
});

test("the unit that a file states for its heights stands when its CRS is declared", async () => {
  const unitKey = Buffer.from(Uint16Array.of(1, 1, 0, 1, 4099, 0, 1, 9003).buffer);
  const before = [lasRecord("LASF_Projection", 34735, unitKey)];
  const file = lasFile(randomRecords(1, 3), { before });
  const unitOf = async (cloud, crs) => unitsOf(await openCloud(cloud, { crs })).vertical;
  expect(await unitOf(file, undefined)).toBe(null);
  expect(await unitOf(file, "EPSG:26915")).toBe("us-foot");
  const point = { x: [-93], y: [45], z: [800] };
  const inDegrees = cloudFile(point, { crs: "EPSG:4326", vertical: { unit: "foot" } });
  expect(await unitOf(inDegrees, "EPSG:4269")).toBe("foot");
});
