import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { parseCrs, sameCrs } from "../../../app/io/crs/crs.ts";
import { gdal } from "../../../app/io/gdal.ts";
import { openVector, readPoints } from "../../../app/io/vector/index.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import {
  featuresOf,
  layerFile,
  line,
  listener,
  point,
  pointTable,
  square,
  UTM,
} from "./support.ts";

const fields = [
  { name: "site", type: "text" },
  { name: "count", type: "integer" },
  { name: "d50", type: "real" },
];
const samples = [
  [point(13.04, 47.8, 420.5), { site: 'Дунав & <"Mühle">', count: 5_000_000_000, d50: 0.125 }],
  [point(12.83, 48.16, 0), { site: "=1+1", count: null, d50: null }],
];
const sampleFile = (ending) =>
  layerFile(`samples.${ending}`, samples, { crs: "EPSG:4326", fields });
const GPX = `<?xml version="1.0"?><gpx version="1.1" creator="test"><trk><name>Walk</name><trkseg>
  <trkpt lat="47.8" lon="13.04"><ele>420</ele><time>2024-05-01T09:30:00Z</time></trkpt>
  <trkpt lat="47.9" lon="13.05"><ele>425</ele></trkpt></trkseg></trk></gpx>`;

describe("writing and reading back", () => {
  test.each(["gpkg", "shp", "geojson", "kml", "kmz"])(
    "points and fields survive in %s",
    async (ending) => {
      const layer = await openVector(sampleFile(ending));
      expect(layer).toMatchObject({
        crs: "EPSG:4326",
        count: 2,
        geometry: "point",
        extent: [12.83, 47.8, 13.04, 48.16],
      });
      expect(layer.fields.slice(-3)).toEqual(fields);
      expect([...layer.features()]).toMatchObject(
        samples.map(([geometry, attributes], index) => ({ index, geometry, attributes })),
      );
      expect([...layer.features([1, 0])].map(({ attributes }) => attributes.site)).toEqual([
        "=1+1",
        samples[0][1].site,
      ]);
      expect(() => [...layer.features([2])]).toThrow(/no feature at position 2/);
    },
  );

  test.each(["gpkg", "geojson", "kml"])("mixed kinds and holes survive in %s", async (ending) => {
    const geometries = [
      {
        type: "MultiPolygon",
        coordinates: [[square(0, 0, 4), square(1, 1, 1).reverse()], [square(5, 5, 1)]],
      },
      line([0, 0], [1, 1]),
      null,
      { type: "GeometryCollection", geometries: [point(1, 2), line([0, 0], [2, 2])] },
    ];
    const layer = await openVector(
      layerFile(
        `all.${ending}`,
        geometries.map((one) => [one]),
        { crs: "EPSG:4326" },
      ),
    );
    expect(layer.geometry).toBe("mixed");
    expect([...layer.features()].map(({ geometry }) => geometry)).toEqual(geometries);
  });

  test("a GeoPackage keeps dates, no CRS, and fields named like its own columns", async () => {
    const own = [
      { name: "fid", type: "text" },
      { name: 'geom"; --', type: "date" },
      { name: "GEOM", type: "date", withTime: true },
    ];
    const attributes = { fid: "a", 'geom"; --': "2024-05-01", GEOM: "2024-05-01T09:30:00Z" };
    const layer = await openVector(
      layerFile("gpkg.gpkg", [[point(1, 2), attributes]], { crs: null, fields: own }),
    );
    expect(layer).toMatchObject({ crs: null, fields: own });
    expect([...layer.features()][0].attributes).toEqual(attributes);
  });

  test("positions skip deleted rows, arcs are straightened, and layers are chosen by name", async () => {
    const file = path.join(scratchFolder(), "two.gpkg");
    const dataset = gdal().drivers.get("GPKG").create(file);
    const fill = (name, type, texts) => {
      const layer = dataset.layers.create(name, null, type);
      for (const text of texts) {
        const feature = new (gdal().Feature)(layer);
        feature.setGeometry(gdal().Geometry.fromWKT(text));
        layer.features.add(feature);
      }
      return layer;
    };
    fill("gauges", 1, ["POINT (1 1)", "POINT (2 2)", "POINT (3 3)"]).features.remove(2);
    fill("bends", 8, ["CIRCULARSTRING (0 0,1 1,2 0)"]);
    dataset.close();
    const gauges = await openVector(file);
    expect(gauges.crs).toBeNull();
    expect([...gauges.features([1])][0].geometry).toEqual(point(3, 3));
    expect(
      (await featuresOf(file, { layer: "bends" }))[0].geometry.coordinates.length,
    ).toBeGreaterThan(10);
    await expect(openVector(file, { layer: "banks" })).rejects.toThrow(/"gauges", "bends"/);
  });

  test.each(["gpkg", "shp"])(
    "each %s keeps its own CRS, however many were opened before",
    async (ending) => {
      for (const crs of [
        "EPSG:32633",
        "EPSG:25832",
        "EPSG:4326",
        "EPSG:31467",
        "EPSG:2056",
        null,
      ]) {
        expect((await openVector(layerFile(`a.${ending}`, [[point(1, 2)]], { crs }))).crs).toBe(
          crs,
        );
      }
      const custom = parseCrs("+proj=tmerc +lon_0=12.3 +ellps=bessel");
      const { crs } = await openVector(layerFile(`a.${ending}`, [[point(1, 2)]], { crs: custom }));
      expect(sameCrs(crs, custom)).toBe(true);
    },
  );

  test("a large GeoPackage, which is read in batches, keeps every digit, text and vertex", async () => {
    const reals = fc.sample(fc.double({ noNaN: true, min: -1e30, max: 1e30 }), 2100);
    const long = line(...Array.from({ length: 5000 }, (_, i) => [i, i % 7]));
    const features = reals.map((real, i) => [
      [null, long][i - 1000] === undefined ? point(i / 7, 1) : [null, long][i - 1000],
      {
        site: i % 3 ? `"河"\\\n${i}` : null,
        count: i % 5 ? i * 1e9 : null,
        d50: i % 2 ? i / 7 : Math.abs(real) < 1e-30 ? null : real,
      },
    ]);
    const layer = await openVector(layerFile("many.gpkg", features, { fields }));
    const expected = features.map(([geometry, attributes], index) => ({
      index,
      geometry,
      attributes,
    }));
    expect([...layer.features([2099])]).toEqual([expected[2099]]);
    expect([...layer.features()]).toEqual(expected);
  });

  test("a layer is transformed to the CRS that it is used with", async () => {
    const file = layerFile("a.gpkg", [[point(15, 0, 7)]], { crs: "EPSG:4326" });
    const [{ geometry }] = await featuresOf(file, {}, { toCrs: UTM });
    expect(geometry.coordinates.map(Math.round)).toEqual([500000, 0, 7]);
  });
});

describe("shapefiles", () => {
  /** One whose only text is the given bytes. */
  function encoded(bytes, { cpg, languageByte = 0 } = {}) {
    const file = layerFile("a.shp", [[point(1, 2), { site: "#".repeat(bytes.length) }]], {
      fields,
    });
    const dbf = fs.readFileSync(file.replace(/shp$/, "dbf"));
    dbf.set(bytes, dbf.lastIndexOf("#") - bytes.length + 1);
    dbf[29] = languageByte;
    fs.writeFileSync(file.replace(/shp$/, "dbf"), dbf);
    if (cpg) fs.writeFileSync(file.replace(/shp$/, "cpg"), cpg);
    else fs.rmSync(file.replace(/shp$/, "cpg"));
    return file;
  }

  test.each([
    ["the option", "Дунав", "cp1251", { cpg: "UTF-8" }, "windows-1251", 0],
    ["the .cpg", "Дунав", "cp1251", { cpg: "ANSI 1251", languageByte: 3 }, undefined, 0],
    ["the language byte", "利根川", "cp932", { languageByte: 0x13 }, undefined, 0],
    ["being valid UTF-8", "Mühle", "utf-8", {}, undefined, 0],
    ["a guess, with a warning", "Mühle €", "cp1252", {}, undefined, 1],
  ])("text is decoded by %s", async (_, text, actual, marks, encoding, warnings) => {
    const feedback = listener();
    const [{ attributes }] = await featuresOf(
      encoded(iconv.encode(text, actual), marks),
      { encoding },
      { feedback },
    );
    expect(attributes.site).toBe(text);
    expect(feedback.warnings).toHaveLength(warnings);
  });

  test.each([
    [
      "points",
      {
        type: "MultiPoint",
        coordinates: [
          [1, 2, 3],
          [4, 5, 6],
        ],
      },
    ],
    [
      "lines",
      {
        type: "MultiLineString",
        coordinates: [
          [
            [0, 0, 1],
            [1, 1, 2],
          ],
          [
            [5, 5, 3],
            [6, 7, 4],
          ],
        ],
      },
    ],
    [
      "polygons",
      {
        type: "MultiPolygon",
        coordinates: [[square(0, 0, 4).reverse(), square(1, 1, 1)], [square(5, 5, 1).reverse()]],
      },
    ],
  ])(
    "GDAL reads back the %s, empty shapes, dates and digits that were written",
    async (_, geometry) => {
      const own = [...fields, { name: "day", type: "date" }];
      const features = [
        [null, { site: null, count: null, d50: -1.2345678901234568e-5, day: null }],
        [geometry, { site: "Au", count: -3, d50: 0.1 + 0.2, day: "2024-05-01" }],
      ];
      expect(await featuresOf(layerFile("a.shp", features, { fields: own }))).toEqual(
        features.map(([geometry, attributes], index) => ({ index, geometry, attributes })),
      );
    },
  );

  test("rings are turned the way that the format asks", async () => {
    const polygon = { type: "Polygon", coordinates: [square(0, 0, 4), square(1, 1, 1)] };
    const [{ geometry }] = await featuresOf(layerFile("a.shp", [[polygon]]));
    expect(geometry.coordinates).toEqual([square(0, 0, 4).reverse(), square(1, 1, 1)]);
  });

  test("long names are cut and told apart", async () => {
    const feedback = listener();
    const long = ["grain_size_d50", "grain_size_d84", "глубина_воды"].map((name) => ({
      name,
      type: "real",
    }));
    const layer = await openVector(layerFile("a.shp", [[point(1, 2)]], { fields: long, feedback }));
    expect(layer.fields.map(({ name }) => name)).toEqual(["grain_size", "grain_si_1", "глуби"]);
    expect(feedback.warnings[0]).toContain("grain_size_d84 is now grain_si_1");
  });

  test("a missing index and mixed kinds are refused", async () => {
    const file = sampleFile("shp");
    fs.rmSync(file.replace(/shp$/, "shx"));
    await expect(openVector(file)).rejects.toThrow(/no \.shx/);
    expect(() => layerFile("a.shp", [[point(1, 2)], [line([0, 0], [1, 1])]])).toThrow(/geometry/);
  });
});

describe("other formats", () => {
  test("GeoJSON may name a CRS, and mix the types of a property", async () => {
    const features = [
      { a: 1, b: 1, c: { d: "]}" } },
      { a: 1.5, b: "x\\" },
    ].map((properties) => ({ type: "Feature", properties, geometry: point(1, 2) }));
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32633" } };
    const layer = await openVector(
      scratchFile(
        "a.json",
        JSON.stringify({ name: "features", bbox: [1, 2, 1, 2], features, crs }),
      ),
    );
    expect(layer.crs).toBe(UTM);
    expect([...layer.features()].map(({ attributes }) => attributes)).toEqual([
      { a: 1, b: "1", c: '{"d":"]}"}' },
      { a: 1.5, b: "x\\", c: null },
    ]);
    expect(await featuresOf(scratchFile("b.geojson", JSON.stringify(point(1, 2))))).toHaveLength(1);
  });

  test("GPX opens at its first layer with features", async () => {
    const file = scratchFile("a.gpx", GPX);
    const layer = await openVector(file);
    expect(layer).toMatchObject({
      layer: "tracks",
      geometry: "line",
      crs: "EPSG:4326",
      fields: [{ name: "name" }],
    });
    const [fix] = await featuresOf(file, { layer: "track_points" });
    expect(fix).toMatchObject({
      geometry: point(13.04, 47.8, 420),
      attributes: { time: "2024-05-01T09:30:00Z" },
    });
  });

  test("a table's rows with a position are its features", async () => {
    const file = pointTable(["007,1,2,0.5", "008,,2,1", "009,3,4,"], "id,x,y,depth [m]");
    expect(await featuresOf(file)).toMatchObject([
      { index: 0, geometry: point(1, 2), attributes: { id: "007", "depth [m]": 0.5 } },
      { index: 1, geometry: point(3, 4), attributes: { id: "009", "depth [m]": null } },
    ]);
    expect(await readPoints(file)).toMatchObject({
      field: "depth [m]",
      unit: "m",
      skipped: 2,
      z: Float64Array.of(0.5),
    });
  });

  test("a layer's values are its heights, or a numeric field", async () => {
    const file = sampleFile("gpkg");
    expect([...(await readPoints(file)).z]).toEqual([420.5, 0]);
    expect(await readPoints(file, { field: "d50" })).toMatchObject({
      skipped: 1,
      z: Float64Array.of(0.125),
    });
    await expect(readPoints(file, { field: "site" })).rejects.toThrow(/not numeric/);
    await expect(readPoints(file, { field: "d84" })).rejects.toThrow(/"site", "count", "d50"/);
  });
});

test.each(["gpkg", "shp", "shx", "dbf", "geojson", "kml", "kmz", "gpx"])(
  "a cut or damaged .%s is read, or refused by name",
  async (ending) => {
    const main = ["shx", "dbf"].includes(ending) ? "shp" : ending;
    const file = ending === "gpx" ? scratchFile("samples.gpx", GPX) : sampleFile(main);
    const part = file.replace(/\w+$/, ending);
    const whole = fs.readFileSync(part);
    const place = fc.nat(whole.length - 1);
    const damage = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fc.option(place, { freq: 2 }), damage, async (cut, changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, byte] of changes) bytes[at] = byte;
        fs.writeFileSync(part, bytes.subarray(0, cut ?? undefined));
        await featuresOf(file).catch((error) => {
          expect(error).toBeInstanceOf(Refusal);
          expect(error.message).toContain("samples.");
        });
      }),
    );
  },
);

describe("values that GDAL's bindings would change", () => {
  const CODE = "9007199254740993";
  const code = { name: "code", type: "integer" };
  const many = (attributesOf) =>
    Array.from({ length: 1500 }, (_, i) => [point(i, 0), attributesOf(i)]);

  test("a GeoPackage's times keep their milliseconds", async () => {
    const at = (i) => `2024-05-01T09:30:59${i % 3 ? `.${100 + (i % 900)}` : ""}Z`;
    const rows = many((i) => ({ at: i === 5 ? null : at(i) }));
    const fields = [{ name: "at", type: "date", withTime: true }];
    const layer = await openVector(layerFile("log.gpkg", rows, { fields }));
    expect([...layer.features()].map((one) => one.attributes)).toEqual(rows.map((row) => row[1]));
    expect([...layer.features([1400, 1])].map((one) => one.attributes.at)).toEqual([
      at(1400),
      at(1),
    ]);
  });

  test("a GeoPackage's long codes keep their digits, as text", async () => {
    const rows = many((i) => ({ code: i === 1200 ? CODE : i, n: i }));
    const file = layerFile("tags.gpkg", rows, { fields: [code, { name: "n", type: "integer" }] });
    const feedback = listener();
    const layer = await openVector(file, {}, { feedback });
    const all = [...layer.features()].map((one) => one.attributes);
    expect([all[7], all[1200]]).toEqual([
      { code: "7", n: 7 },
      { code: CODE, n: 1200 },
    ]);
    expect([...layer.features([1200])][0].attributes.code).toBe(CODE);
    expect(feedback.warnings).toEqual([expect.stringMatching(/tags.gpkg.*"code".*as text/)]);
  });
});

describe("GeoJSON that is not UTF-8", () => {
  const text = JSON.stringify({
    type: "FeatureCollection",
    features: [{ type: "Feature", geometry: point(9, 47), properties: { site: "Mühle €" } }],
  });

  test("is read as Windows-1252, with a warning", async () => {
    const feedback = listener();
    const file = scratchFile("sites.geojson", iconv.encode(text, "windows-1252"));
    expect((await featuresOf(file, {}, { feedback }))[0].attributes.site).toBe("Mühle €");
    expect(feedback.warnings).toEqual([expect.stringMatching(/sites.geojson.*Windows-1252/)]);
  });

  test("is refused in words if it is UTF-16", async () => {
    const file = scratchFile("sites.geojson", Buffer.from(`\uFEFF${text}`, "utf16le"));
    await expect(openVector(file)).rejects.toThrow(/sites.geojson is UTF-16.*as UTF-8/);
  });
});

test.each(["shp", "geojson"])(
  "a long code that is rounded in a .%s is warned of",
  async (ending) => {
    const fields = [{ name: "code", type: "integer" }];
    const rows = [1, 2].map((x) => [point(x, 0), { code: 1000000000000001 }]);
    const file = layerFile(`tags.${ending}`, rows, { crs: "EPSG:4326", fields });
    const holder = file.replace(/shp$/, "dbf");
    const text = fs.readFileSync(holder, "latin1");
    fs.writeFileSync(holder, text.replaceAll("1000000000000001", "9007199254740993"), "latin1");
    const feedback = listener();
    await featuresOf(file, {}, { feedback });
    expect(feedback.warnings).toEqual([expect.stringMatching(/tags.*"code".*rounded/)]);
  },
);
