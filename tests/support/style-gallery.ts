// A made-up project with each main kind of style in a square of its own, six to a row.
import fs from "node:fs";
import path from "node:path";
import { addLayer, emptyProject } from "../../app/common/project-edits.ts";
import { Transformer } from "../../app/io/crs/transform.ts";
import { writeRaster, RasterWriter } from "../../app/io/raster/index.ts";
import { writeVector } from "../../app/io/vector/index.ts";
import { cloudFile } from "./clouds.ts";
import { write2dm, writeDat } from "./meshes.ts";
import { rowsOf } from "./run-tool.ts";

export const CRS = "EPSG:32633";
/** In metres, which are also pixels. */
export const SQUARE = 150;
const [WEST, NORTH] = [500_000, 5_200_600];
export const VIEW = [WEST, NORTH - 4 * SQUARE, WEST + 6 * SQUARE, NORTH];

export const AWKWARD = `<b>"Pool" & 'riffle'</b> \\ 河`;

const hill = (c, r) => 100 + 30 * Math.sin(c / 8) * Math.cos(r / 11) + c;
const ramp = (name, more?) => ({ type: "ramp", ramp: name, ...more });
const single = (colour) => ({ type: "single", colour });

/** `squares` gives the left and top, in pixels, of each drawn layer by its name. */
export function styleGallery(folder) {
  fs.mkdirSync(path.join(folder, "data"), { recursive: true });
  const project = { ...emptyProject(), time: "1800" };
  project.view = { centre: [WEST + 3 * SQUARE, NORTH - 2 * SQUARE], resolution: 1, crs: CRS };
  const squares = {};
  const append = (name, source, more?) =>
    addLayer(project, { name, source, ...more }, project.layers.length);

  /** `write` gets the file and the north-west corner of 120 by 120 m, and may give more of the source. */
  function add(name, kind, ending, write, style, more?) {
    const n = Object.keys(squares).length;
    const [left, top] = (squares[name] = [(n % 6) * SQUARE, Math.floor(n / 6) * SQUARE]);
    const file = path.join(folder, "data", `${n}.${ending}`);
    const source = { kind, path: file, ...write(file, WEST + left + 15, NORTH - top - 15) };
    return append(name, source, { style: { kind, ...style }, ...more });
  }
  const gridAt = (x, y) => ({ columns: 40, rows: 40, transform: [x, 3, 0, y, 0, -3], crs: CRS });
  const cellsOf = (valueAt) => Float64Array.from(rowsOf(40, 40, valueAt).flat());
  function raster(name, valueAt, style, more?) {
    const write = (file, x, y) =>
      void writeRaster(file, { ...gridAt(x, y), values: cellsOf(valueAt) });
    return add(name, "raster", "tif", write, style, more);
  }
  function bands(name, values, options, style) {
    const write = (file, x, y) => {
      const writer = new RasterWriter(file, gridAt(x, y), { bands: values.length, ...options });
      const whole = { column: 0, row: 0, columns: 40, rows: 40 };
      values.forEach((valueAt, i) => writer.write(whole, cellsOf(valueAt), i + 1));
      writer.close();
      return {};
    };
    add(name, "raster", "tif", write, style);
  }
  const fields = [
    { name: "depth", type: "real" },
    { name: "gappy", type: "real" },
    { name: `kind "of" bed`, type: "text" },
    { name: "dry", type: "integer" },
    { name: "code", type: "real" },
  ];
  /** Nine features, each within 40 by 40 m. */
  function features(name, shapeAt, style, { ending = "gpkg", crs = CRS, ...more } = {}) {
    const write = (file, x, y) => {
      const all = Array.from({ length: 9 }, (_, i) => {
        const kind = ["sand", AWKWARD, "gravel"][i % 3];
        const values = [i + 0.5, i % 4 ? i : null, i === 4 ? null : kind, i % 2, 1e6 * (i % 4)];
        const geometry = shapeAt(x + 40 * (i % 3) + 20, y - 40 * Math.floor(i / 3) - 20, i);
        return {
          geometry: new Transformer(CRS, crs).geometry(geometry),
          attributes: Object.fromEntries(fields.map(({ name }, k) => [name, values[k]])),
        };
      });
      writeVector(file, { crs, fields }, all);
      return {};
    };
    return add(name, "vector", ending, write, style, more);
  }
  const point = (x, y) => ({ type: "Point", coordinates: [x, y] });
  const corners = (x, y) =>
    [-1, 1, 1, -1, -1].map((side, i) => [x + 16 * side, y + (i & 2 ? 16 : -16)]);
  const line = (x, y) => ({ type: "LineString", coordinates: corners(x, y).slice(0, 3) });
  const box = (x, y) => ({ type: "Polygon", coordinates: [corners(x, y)] });

  project.groups.push({ id: "a", name: AWKWARD, visible: true, collapsed: true });
  const [grouped, hidden] = [{ group: "a" }, { group: "b" }];
  raster("Ramp", hill, { scale: ramp("viridis", { min: 100, max: 140 }) }, grouped);
  const below = { colour: "#ff00ff", label: "none" };
  const loads = (c, r) => (r < 5 ? 0 : 10 ** (c / 8 - 2));
  raster("Log", loads, { scale: ramp("inferno", { log: true, below }) }, grouped);
  raster("Symmetric", (c) => c - 10, { scale: ramp("red-blue", { symmetric: true }) });
  const classes = { type: "classes", ramp: "viridis", breaks: [1.5, 4.5, 6.5] };
  raster("Classes", (c) => (c >> 2) + 0.5, { scale: classes });
  raster("Categories", (c) => c >> 3, { scale: { type: "categories" }, transparent: [2] });
  const faint = { scale: ramp("greys"), transparent: [0.1] };
  raster("Faint", (c, r) => (r < 10 ? 0.1 : c), faint, { opacity: 0.5 });
  const channels = [
    (c) => 6 * c || NaN,
    (_, r) => (r < 20 ? NaN : 200),
    (c) => (c < 20 ? NaN : 90),
  ];
  bands("RGB", channels, { colour: true, dataType: "uint8", noData: 0 }, {});
  bands("Second band", [hill, (_, r) => r], {}, { band: 2, scale: ramp("magma") });
  raster("Hillshade", hill, {
    mode: "hillshade",
    relief: { azimuth: 60, altitude: 35, zFactor: 2 },
  });
  raster("Relief", hill, { scale: ramp("terrain"), relief: {} });
  raster("Contours", hill, { scale: single("#ffe080"), contours: { interval: 20 } });
  const asciiGrid = (file, x, y) => {
    const head = `ncols 2\nnrows 2\nxllcorner ${x}\nyllcorner ${y - 120}\ncellsize 60\n`;
    fs.writeFileSync(file, `${head}NODATA_value -9\n0,25 0,5\n0,75 -9\n`);
    return { crs: CRS };
  };
  add("ASCII grid", "raster", "asc", asciiGrid, { scale: ramp("cividis", { min: 0, max: 1 }) });

  features("Graduated", box, { field: "depth", scale: classes });
  features("Ramp with gaps", box, { field: "gappy", scale: ramp("viridis") });
  features(AWKWARD, box, { field: fields[2].name, scale: { type: "categories" } });
  features("Large codes", box, { field: "code", scale: { type: "categories" } }, { opacity: 0.6 });
  features(
    "Hollow",
    box,
    { scale: single("#d55e00"), hollow: true, size: 4 },
    { crs: "EPSG:4326" },
  );
  const sized = { scale: single("#0072b2"), sizeField: "depth", size: 34 };
  features("Sizes", point, sized, { ending: "geojson" });
  features("Shapes", point, { scale: single("#009e73"), shapeField: fields[2].name, size: 26 });
  features("Lines", line, { scale: single("#332288"), size: 4, dashField: "dry", arrows: true });
  const mixed = (x, y, i) => [point, line, box][i % 3](x, y);
  features("Mixed", mixed, { scale: single("#cc79a7"), size: 6 });
  const gauges = (file, x, y) => {
    const rows = [`${x + 30},5;${y - 30},5;1,25`, `${x + 60},5;${y - 90},5;12,34567`];
    fs.writeFileSync(file, ["x;y;depth", ...rows, ""].join("\n"));
    return { crs: CRS };
  };
  const labelled = { field: "depth", scale: ramp("blues"), size: 40, labelField: "depth" };
  add("Decimal commas", "vector", "csv", gauges, labelled);
  const flood = (file, west, north) => {
    const nodes = rowsOf(7, 7, (c, r) => [c, r]).flat();
    write2dm(file, {
      x: nodes.map(([c]) => west + 20 * c),
      y: nodes.map(([, r]) => north - 120 + 20 * r),
      faces: nodes.flatMap(([c, r], i) => (c < 6 && r < 6 ? [[i, i + 1, i + 8, i + 7]] : [])),
    });
    const dataset = (name, valueAt) => {
      const values = [1, 3].map((stage) => nodes.map(([c]) => valueAt(c, stage)));
      return writeDat(`${file}.${name}.dat`, { name, times: [0, 3600], values });
    };
    const depth = dataset("Depth", (c, stage) => Math.max(0, c - 2) * stage);
    return { crs: CRS, results: [dataset("Velocity", () => [0.9, 1.2]), depth] };
  };
  const mesh = add("Flood", "mesh", "2dm", flood, { arrows: false, edges: false });
  features("Too far out", box, { maxResolution: 0.9 });

  project.groups.push({ id: "b", name: "Switched off", visible: false, collapsed: false });
  append("In a hidden group", project.layers[0].source, hidden);
  append("Flow", mesh.source, { visible: false });
  append("Hidden", project.layers[2].source, { visible: false });
  append("Declared", { ...project.layers[0].source, crs: "EPSG:32632" }, { visible: false });
  const samples = path.join(folder, "data", "samples.csv");
  fs.writeFileSync(samples, "sample;d50\n007;1,5\nB;22,25\n");
  append("Samples", { kind: "table", path: samples });
  const columns = { x: [WEST, WEST + 9], y: [NORTH - 9, NORTH], z: [1, 2], classification: [2, 5] };
  const cloud = { kind: "cloud", path: cloudFile(columns, { folder, crs: CRS }) };
  append("Heights", cloud, { visible: false });
  append("Classified", cloud, {
    visible: false,
    style: { kind: "cloud", attribute: "classification" },
  });
  return { project, squares };
}
