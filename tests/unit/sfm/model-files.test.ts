import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { readHelmertFile } from "../../../app/io/cloud/helmert-file.ts";
import { compareNames, matchNames } from "../../../app/modules/sfm/formats/index.ts";
import { readMarks, readModel } from "../../../app/modules/sfm/formats/index.ts";
import { Words } from "../../../app/io/text/words.ts";
import {
  centreOf,
  directionOf,
  pixelOf,
  rotationOfQuaternion,
} from "../../../app/modules/sfm/methods/camera.ts";
import { minus, norm, scaled } from "../../../app/math/geometry/space.ts";
import { near } from "../../support/csv.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { scratchFile } from "../../support/files.ts";
import { colmapFolder, pointsIn } from "./support.ts";

// The camera is at 0, 0, 10. The point projects to 100 · (1 + 0.1 · 0.05) · (0.1, 0.2), 3 and 4 px from its view.
const BUNDLER = `# Bundle file v0.3
2 1
100 0.1 0
1 0 0
0 1 0
0 0 1
0 0 -1.0e+01
0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
1 2 0
255 128 0
1 0 7 13.05 24.1
`;
const COLMAP = {
  "cameras.txt": "# cameras\n5 PINHOLE 200 100 100 50 100 50\n",
  "images.txt":
    "9 2 0 0 0 0 0 10 5 site A/P10.jpg\n110 62 40 3 3 -1\n4 0 0 0 1 1 2 3 5 P9.jpg\n\n2 1 0 0 0 0 0 0 5 p2.jpg\n\n",
  "points3D.txt": "77 5 5 5 1 2 3 0.1\n40 1 2 0 255 128 0 0.5 9 0\n",
};
const MARKS =
  "WGS84 UTM 11S\n# x y z\n1 2 3 10 20 my photo.JPG north\n4 5 6 30 40 b.jpg\n1 2 3.0 50 60 b.jpg other\n";
const HELMERT = "omega_deg,phi_deg,kappa_deg,scale,tx,ty,tz,crs\n1,2,3,4.125,5,6,7,EPSG:32633\n";

test("numbers are read to the last digit, across chunks and with any line end", () => {
  const doubles = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), 500);
  const decimals = Array.from({ length: 500 }, (_, i) => Math.sin(i) * 10 ** ((i % 30) - 15));
  const texts = [
    ...doubles.map(String),
    ...decimals.flatMap((value) => [value.toFixed(9), value.toExponential(10)]),
  ];
  const block = texts.map((text, i) => text + [" ", "\r\n", "\t", "\r", "\n"][i % 5]).join("");
  using words = new Words(scratchFile("numbers.txt", block.repeat(60)), "");
  let [count, wrong] = [0, 0];
  while (words.hasWord()) if (words.number() !== Number(texts[count++ % texts.length])) wrong++;
  expect([count, wrong, words.line]).toEqual([60 * 1500, 0, 60 * 900 + 1]);
});

test("a Bundler file gives centres, colours and the reprojection error", async () => {
  const file = scratchFile("bundle.out", BUNDLER);
  const model = readModel(file, scratchFile("list.txt", "./a b.jpg 0 694.2\r\nc 1.jpg\r\n"));
  expect(model.cameras.map(({ name }) => name)).toEqual(["./a b.jpg", "c 1.jpg"]);
  expect(centreOf(model.cameras[0].pose)).toEqual(near([0, 0, 10]));
  expect(model.cameras[1].pose).toBeUndefined();
  expect(model.reprojectionRmse).toBeCloseTo(5, 9);
  expect(await pointsIn(file, ["x", "y", "red", "green"])).toEqual([[1, 2, 65535, 128 * 257]]);
});

test.each([
  [BUNDLER.slice(0, -12), /bundle.out.*truncated/],
  [BUNDLER.replace("2 1\n", "2 9000000000\n"), /truncated/],
  [BUNDLER.replace("255 128", "255 12B"), /line 10: "12B" is not a number/],
  [BUNDLER.replace("1 0 7", "1 2 7"), /line 11.*camera 2/],
])("a faulty Bundler file is refused with the place (%#)", (text, message) => {
  expect(() => readModel(scratchFile("bundle.out", text))).toThrow(message);
});

test("a list of another length is refused with both counts", () => {
  const read = () =>
    readModel(scratchFile("bundle.out", BUNDLER), scratchFile("list.txt", "a\nb\nc"));
  expect(read).toThrow(/3 photos.*2 cameras/);
});

test("a COLMAP model is read from any of its files, in name order and with empty second lines", () => {
  const model = readModel(path.join(colmapFolder(COLMAP), "images.txt"));
  expect(model.cameras.map(({ name, observations }) => [name, observations])).toEqual([
    ["p2.jpg", 0],
    ["P9.jpg", 0],
    ["site A/P10.jpg", 1],
  ]);
  expect(centreOf(model.cameras[1].pose)).toEqual(near([1, 2, -3]));
  expect(model.reprojectionRmse).toBeCloseTo(2, 9);
  const fisheye = readModel(
    colmapFolder({ ...COLMAP, "cameras.txt": "5 FOV 200 100 9 9 9 9 0.1" }),
  );
  expect([fisheye.cameras.length, fisheye.reprojectionRmse]).toEqual([3, NaN]);
  expect(() => readModel(colmapFolder({ "images.bin": "" }))).toThrow(
    "model_converter --output_type TXT",
  );
});

test("a ray through a point's pixel passes through the point, in a strongly distorted lens", () => {
  const lens = { fx: 900, fy: 950, cx: 600, cy: 400, k1: -0.25, k2: 0.08, p1: 0.002, p2: -0.003 };
  const pose = { rotation: rotationOfQuaternion([9, 1, -1, 2]), translation: [1, -2, 9] };
  const [point, centre] = [[6, 4, 1], centreOf(pose)];
  const towards = minus(point, centre);
  expect(directionOf(pose, lens, pixelOf(pose, lens, point))).toEqual(
    near(scaled(towards, 1 / norm(towards))),
  );
});

test("names match without folders, case and ending, unless only folders tell them apart", () => {
  const match = (a, b) => matchNames({ file: "a.txt", names: a }, { file: "b.csv", names: b });
  expect(match(["./img/A.JPG", "b.v2", "c.png"], ["B.V2.tiff", "", "a"])).toEqual([2, 0, -1]);
  expect(match(["1/a.jpg", "2/a.jpg"], ["2\\A.JPG", "a.jpg"])).toEqual([-1, 0]);
  expect(() => match(["a"], ["a.jpg", "A.png"])).toThrow(/b.csv.*twice/);
  expect(["P10", "p2", "P1b"].sort(compareNames)).toEqual(["P1b", "p2", "P10"]);
});

test("marks are grouped into targets by their coordinates", () => {
  const { crs, targets } = readMarks(scratchFile("gcp_list.txt", MARKS), silent);
  expect(crs).toBe("EPSG:32711");
  expect(targets.map(({ name, marks }) => [name, marks.map(({ image }) => image)])).toEqual([
    ["north", ["my photo.JPG", "b.jpg"]],
    ["2", ["b.jpg"]],
  ]);
});

test("Ecosynth's parameters are in radians, and ours name their CRS", () => {
  const read = (text) => readHelmertFile(scratchFile("helmert.txt", text), silent);
  expect(read(`${Math.PI}\n0\n0\n-2\n1e5\n2\n3\n`).parameters).toMatchObject({
    omega: 180,
    scale: -2,
    tx: 1e5,
  });
  expect(read(HELMERT)).toMatchObject({
    parameters: { kappa: 3, scale: 4.125 },
    crs: "EPSG:32633",
  });
  expect(() => read("1 2 3")).toThrow(/helmert.txt has 3 numbers/);
});

test.each([
  ["Bundler file", BUNDLER, (file) => readModel(file)],
  [
    "list of photos",
    "a.jpg 0 1\nb.jpg\n",
    (file) => readModel(scratchFile("b.out", BUNDLER), file),
  ],
  ["list of marks", MARKS, (file) => readMarks(file, silent)],
  ["table of parameters", HELMERT, (file) => readHelmertFile(file, silent)],
  ["Ecosynth parameter file", "1\n2\n3\n4\n5\n6\n7\n", (file) => readHelmertFile(file, silent)],
])("a damaged %s is read, or refused by name", (_, content, read) => {
  const check = (bytes) =>
    readsOrRefuses("damaged.txt", () => read(scratchFile("damaged.txt", bytes)));
  fc.assert(fc.property(damaged(content), check), { numRuns: 150 });
});

test.each(Object.keys(COLMAP))(
  "a COLMAP model with a damaged %s is read, or refused by name",
  (name) => {
    const check = (bytes) =>
      readsOrRefuses(name, () => readModel(colmapFolder({ ...COLMAP, [name]: bytes })));
    fc.assert(fc.property(damaged(COLMAP[name]), check), { numRuns: 100 });
  },
);
