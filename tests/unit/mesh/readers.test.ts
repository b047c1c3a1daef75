import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import h5 from "h5wasm/node";
import { describe, expect, test } from "vitest";
import { meshFileKind, openMesh } from "../../../app/io/mesh/index.ts";
import { refuseUnreadFormat } from "../../../app/io/unread-formats.ts";
import { damaged } from "../../support/damage.ts";
import { hasShared, needsShared, scratchFile, scratchFolder, SHARED } from "../../support/files.ts";
import { triangleGrid, write2dm, writeDat, writeSelafin } from "../../support/meshes.ts";

const fresh = (name) => path.join(scratchFolder(), name);
const SQUARE = {
  x: [0, 1, 1, 0],
  y: [0, 0, 1, 1],
  faces: [
    [0, 1, 2],
    [0, 2, 3],
  ],
};
const square = (options) => write2dm(fresh("square.2dm"), { ...SQUARE, ...options });

async function open(file, ...results) {
  const warnings = [];
  const mesh = await openMesh(file, { results }, { warn: (text) => warnings.push(text) });
  const dataset = (name) => mesh.datasets.find((each) => each.name === name);
  const values = (name, step = 0) =>
    dataset(name)
      .read(step)
      .components.map((each) => [...each]);
  return { mesh, warnings, dataset, values, names: mesh.datasets.map(({ name }) => name) };
}

const selafin = (options) =>
  writeSelafin(fresh("run.slf"), {
    ...triangleGrid(1, 1),
    times: [0, 60],
    variables: { "VELOCITY U": (node) => node, DEPTH: (_, step) => step, "VELOCITY V": () => -1 },
    ...options,
  });

const dat = (options) =>
  writeDat(fresh("depth.dat"), {
    name: "Depth",
    times: [0, 60],
    values: [
      [0, 1, 2, 3],
      [4, -999, 6, 7],
    ],
    flags: [
      [1, 0],
      [0, 1],
    ],
    ...options,
  });

/** `arrays` maps each place to its values, shape and attributes. */
async function hdf5(name, arrays, finish?) {
  await h5.ready;
  const file = new h5.File(fresh(name).replaceAll(path.sep, "/"), "w");
  for (const [place, [data, shape, attributes = {}]] of Object.entries(arrays)) {
    const names = place.split("/");
    const group = names
      .slice(0, -1)
      .reduce(
        (at, each) => (at.keys().includes(each) ? at.get(each) : at.create_group(each)),
        file,
      );
    const array = group.create_dataset({
      name: names.at(-1),
      data: typeof data[0] === "string" ? data : Float64Array.from(data),
      shape,
    });
    for (const [key, value] of Object.entries(attributes)) array.create_attribute(key, value);
  }
  finish?.(file);
  file.close();
  return file.filename;
}

describe("SELAFIN", () => {
  test.each([{}, { double: true, littleEndian: true }])(
    "reads vectors, origin and date: %j",
    async (layout) => {
      const { mesh, names, values } = await open(
        selafin({ ...layout, origin: [500000, 5400001], date: [2001, 5, 5, 1, 0, 0] }),
      );
      expect([...mesh.geometry.y]).toEqual([5400001, 5400001, 5400002, 5400002]);
      expect([...mesh.geometry.corners]).toEqual([0, 1, 3, 0, 3, 2]);
      expect(mesh.referenceTime).toBe(Date.UTC(2001, 4, 5, 1));
      expect(names).toEqual(["VELOCITY", "DEPTH"]);
      expect(values("VELOCITY", 1)).toEqual([
        [0, 1, 2, 3],
        [-1, -1, -1, -1],
      ]);
    },
  );

  test("keeps the whole steps of a file that ends early", async () => {
    const file = selafin();
    fs.truncateSync(file, fs.statSync(file).size - 5);
    const { dataset, warnings } = await open(file);
    expect(dataset("DEPTH").times).toEqual([0]);
    expect(warnings).toEqual([expect.stringContaining("incomplete")]);
  });

  test("keeps the later steps of a restarted run", async () => {
    const { dataset, values, warnings } = await open(selafin({ times: [0, 60, 120, 60, 90] }));
    expect(dataset("DEPTH").times).toEqual([0, 60, 90]);
    expect(values("DEPTH", 1)[0][0]).toBe(3);
    expect(warnings[0]).toContain("restart");
  });

  test("refuses 3D, and tells other readers' users what to do", async () => {
    await expect(open(selafin({ planes: 2 }))).rejects.toThrow("3D");
    expect(() => refuseUnreadFormat(selafin())).toThrow("mesh.rasterize");
  });
});

describe("2dm", () => {
  test.each([false, true])(
    "reads values, flags and the date of a DAT (binary: %s)",
    async (binary) => {
      const { mesh, dataset, values } = await open(square(), dat({ binary, julianDay: 2440588.5 }));
      expect(values("Depth", 1)).toEqual([[4, NaN, 6, 7]]);
      expect([...dataset("Depth").read(1).active]).toEqual([0, 1]);
      expect(mesh.referenceTime).toBe(86_400_000);
    },
  );

  test.each([false, true])("reads vectors on faces, and maximums (binary: %s)", async (binary) => {
    const results = dat({
      binary,
      times: [0, 99999 * 3600],
      values: [
        [
          [1, 2],
          [3, 4],
        ],
        [
          [5, 6],
          [7, 8],
        ],
      ],
    });
    const { dataset, values } = await open(square(), results);
    expect(dataset("Depth")).toMatchObject({ location: "face", kind: "vector", times: [0] });
    expect(values("Maximums/Depth")).toEqual([
      [5, 7],
      [6, 8],
    ]);
  });

  test("places results by id, past gaps, line elements and middle nodes", async () => {
    const nodes = [9, 1, 2, 3, 4, 5].map((id) => `ND ${id} ${id} ${id % 2} 0`);
    const mesh = scratchFile(
      "gaps.2dm",
      ["MESH2D", "E6T 4 1 2 3 4 9 5 1", "E2L 2 1 2 1", ...nodes].join("\r\n"),
    );
    const read = async (length) => {
      const results = dat({
        times: [0],
        values: [Array.from({ length }, (_, i) => i + 1)],
        flags: undefined,
      });
      return (await open(mesh, results)).values("Depth")[0];
    };
    expect([...(await open(mesh)).mesh.geometry.corners]).toEqual([0, 2, 5]);
    expect(await read(9)).toEqual([1, 2, 3, 4, 5, 9]);
    expect([await read(1), await read(2), await read(4)]).toEqual([[1], [2], [4]]);
    await expect(read(7)).rejects.toThrow(/does not match.* 7 values.* 6 nodes/);
  });

  test("takes hours, the file's name, and a water level of 0 for none", async () => {
    const text = "SCALAR\nTS 1\n0\n1\nNaN\n3\nSCALAR\nTS 2\n0\n1\n2\n3\nTS 3\n0\n";
    const { dataset, values, warnings } = await open(square(), scratchFile("wspl.dat", text));
    expect(dataset("wspl").times).toEqual([3600, 7200]);
    expect(values("wspl")).toEqual([[NaN, 1, NaN, 3]]);
    expect(warnings).toEqual([expect.stringContaining("incomplete")]);
  });

  test("reads XMDF under a name that is not ASCII, and prefixes a name that is taken", async () => {
    const results = await hdf5(
      "Überflutung 川.h5",
      {
        "File Type": [["Xmdf"]],
        "run/Temporal/Depth/Times": [[2]],
        "run/Temporal/Depth/Values": [
          [1, 2, 3, 4],
          [1, 4],
        ],
      },
      (file) => file.get("run/Temporal/Depth").create_attribute("TimeUnits", "Minutes"),
    );
    expect((await open(square(), dat(), results)).dataset("Überflutung 川/Depth").times).toEqual([
      120,
    ]);
    expect(await meshFileKind(results)).toBe("results");
    await expect(open(results)).rejects.toThrow("2dm");
  });

  test("tells meshes and results from other files", async () => {
    const files = [
      square(),
      selafin(),
      dat(),
      dat({ binary: true }),
      scratchFile("table.dat", "TS depth\n1 2\n"),
      scratchFolder(),
    ];
    expect(await Promise.all(files.map(meshFileKind))).toEqual([
      "mesh",
      "mesh",
      "results",
      "results",
      undefined,
      undefined,
    ]);
  });
});

const basement = () =>
  hdf5("results.h5", {
    "NodesAll/Coordnts": [
      [0, 0, 1, 0, 0, 1],
      [3, 2],
    ],
    "CellsAll/Topology": [
      [0, 1, 2],
      [1, 3],
    ],
    "CellsAll/BottomEl": [[7], [1, 1]],
    "RESULTS/CellsAll/HydState/0000000": [[8, 1, 2], [1, 3], { t: 30 }],
  });

test("reads BASEMENT", async () => {
  const { names, values, dataset } = await open(await basement());
  expect(names.map((name) => values(name))).toEqual([[[7]], [[8]], [[1], [2]]]);
  expect(dataset("Unit Discharge").times).toEqual([30]);
});

test("reads transposed and packed UGRID, with a time zone", async () => {
  const topology = {
    cf_role: "mesh_topology",
    topology_dimension: 2,
    node_coordinates: "x y",
    face_node_connectivity: "faces",
    face_dimension: "face",
  };
  const dimensions = {
    y: ["x"],
    faces: ["corner", "face"],
    level: ["time", "face"],
    salt: ["time", "face", "corner"],
  };
  const file = await hdf5(
    "map.nc",
    {
      mesh: [[0], [1], topology],
      x: [SQUARE.x],
      y: [SQUARE.y],
      face: [[0, 1]],
      corner: [[0, 1, 2]],
      time: [[2], [1], { units: "hours since 2001-05-05 01:00:00 +01:00" }],
      faces: [[1, 1, 2, 3, 3, 4], [3, 2], { start_index: 1 }],
      level: [[4, -1], [1, 2], { _FillValue: -1, scale_factor: 0.5, add_offset: 10 }],
      salt: [
        [1, 2, 3, 4, 5, 6],
        [1, 2, 3],
      ],
    },
    (made) => {
      for (const name of ["x", "face", "corner", "time"]) made.get(name).make_scale(name);
      for (const [name, axes] of Object.entries(dimensions))
        axes.forEach((axis, index) => made.get(name).attach_scale(index, `/${axis}`));
    },
  );
  const { mesh, dataset, values, warnings } = await open(file);
  expect([...mesh.geometry.corners]).toEqual(SQUARE.faces.flat());
  expect([mesh.referenceTime, dataset("level").times]).toEqual([Date.UTC(2001, 4, 5), [7200]]);
  expect(values("level")).toEqual([[12, NaN]]);
  expect(warnings).toEqual([expect.stringMatching(/skipped: salt/)]);
});

test("reads HEC-RAS without its ghost cells, with velocities, flows and sediment", async () => {
  const area = "Geometry/2D Flow Areas/reach";
  const blocks = "Results/Unsteady/Output/Output Blocks";
  const flow = `${blocks}/Base Output/Unsteady Time Series`;
  const sediment = `${blocks}/Sediment/Sediment Time Series`;
  const file = await hdf5("plan.hdf", {
    "Geometry/2D Flow Areas/Names": [["reach  "]],
    [`${area}/FacePoints Coordinate`]: [
      [0, 0, 1, 0, 1, 1, 0, 1],
      [4, 2],
    ],
    [`${area}/Cells FacePoint Indexes`]: [
      [0, 1, 2, 3, 1, 2, -1, -1, 2, 3, -1, -1],
      [3, 4],
    ],
    [`${area}/Cells Center Coordinate`]: [
      [0.5, 0.5, 1, 0.5, 0.5, 1],
      [3, 2],
    ],
    [`${area}/Faces Cell Indexes`]: [
      [0, 1, 0, 2],
      [2, 2],
    ],
    [`${area}/Faces NormalUnitVector and Length`]: [
      [1, 0, 1, 0, 1, 1],
      [2, 3],
    ],
    [`${area}/Faces Area Elevation Info`]: [
      [0, 2, 0, 2],
      [2, 2],
    ],
    [`${area}/Faces Area Elevation Values`]: [
      [0, 0, 2, 1],
      [2, 2],
    ],
    [`${flow}/Time`]: [[0]],
    [`${flow}/Time Date Stamp`]: [["31DEC1998 24:00:00"]],
    [`${flow}/2D Flow Areas/reach/Water Surface`]: [
      [1, 9, 5],
      [1, 3],
    ],
    [`${flow}/2D Flow Areas/reach/Face Velocity`]: [
      [2, -3],
      [1, 2],
    ],
    [`${sediment}/Time`]: [[0]],
    [`${sediment}/Time Date Stamp`]: [["01JAN1999 01:00:00"]],
    [`${sediment}/2D Flow Areas/reach/Bed Change`]: [
      [-1, 0, 0],
      [1, 3],
    ],
  });
  const { mesh, dataset, values } = await open(file);
  expect(mesh.referenceTime).toBe(Date.UTC(1999, 0, 1));
  expect([values("Water Surface"), values("Velocity")]).toEqual([[[1]], [[2], [-3]]]);
  expect(dataset("Bed Change").times).toEqual([3600]);
  expect([...mesh.edgeFlows.links]).toEqual([0.5, 0.5, 1, 0.5, 0.5, 0.5, 0.5, 1]);
  // The first edge is half-way up its table, and the second 3 above it.
  expect([...mesh.edgeFlows.read(0, [0, 1])]).toEqual([2 * 0.5, -3 * (1 + 3)]);
});

test.each([
  ["SELAFIN", () => [selafin()]],
  ["2dm", () => [square()]],
  ["ASCII DAT", () => [square(), dat()]],
  ["binary DAT", () => [square(), dat({ binary: true })]],
  ["HDF5", async () => [await basement()]],
])("a damaged %s is read, or refused by name", async (_, make) => {
  const files = await make();
  const file = files.at(-1);
  const property = fc.asyncProperty(damaged(fs.readFileSync(file)), async (bytes) => {
    fs.writeFileSync(file, bytes);
    try {
      const { mesh } = await open(...files);
      for (const dataset of mesh.datasets) dataset.times.forEach((_, step) => dataset.read(step));
    } catch (error) {
      expect(error).toMatchObject({
        name: "Refusal",
        message: expect.stringContaining(path.basename(file)),
      });
    }
  });
  await fc.assert(property);
});

describe.skipIf(!hasShared)(needsShared("real models"), () => {
  test.each([
    [["malpasset.slf"], 26000, "VITESSE", 2, 7.5673562379],
    [["flume-double.slf"], 35093, "BOTTOM", 1, 101.1],
    [["tuflow.2dm", "tuflow.xmdf"], 1875, "Vector Velocity", 61, 0.57215124369],
    [["tuflow.2dm", "tuflow-depth.dat"], 1875, "Maximums/Dep  dat_format", 1, 1.0765361786],
    [["ras-505.p01.hdf"], 46, "Depth", 61, 0.097612157464],
    [["dflow-box.nc"], 810, "mesh2d_Numlimdt", 13, 0],
    [["two-faces.nc"], 2, "mesh2d_data", 2, 1],
  ])("%j", async (names, faces, name, steps, highest) => {
    const { mesh, dataset, values } = await open(
      ...names.map((each) => path.join(SHARED, "data/mesh", each)),
    );
    const sizes = dataset(name).times.flatMap((_, step) => {
      const [x, y] = values(name, step);
      return y ? x.map((value, i) => Math.hypot(value, y[i])) : x;
    });
    expect([mesh.geometry.starts.length - 1, dataset(name).times.length]).toEqual([faces, steps]);
    expect(sizes.reduce((a, b) => (b > a ? b : a), 0)).toBeCloseTo(highest, 5);
  });
});
