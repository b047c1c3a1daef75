import { outputLayer } from "../../app/common/project-edits.ts";
import { cloudOfColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { writeRaster } from "../../app/io/raster/index.ts";
import { writeCsv } from "../../app/io/table/index.ts";
import type { Transform } from "../../app/math/grid/grid.ts";
import { Random } from "../../app/math/statistics/random.ts";
import type { Sample } from "../sample.ts";
import { CORNER, CRS, fly, inModel, onMap, writeBundler, writeLog } from "./drone/flight.ts";
import { groundAt, HEIGHT, scenePoint, TARGETS, WIDTH } from "./drone/woodland.ts";

const DENSE_POINTS = 300_000;
const SPARSE_POINTS = 4000;
const LAUNCH_ALTITUDE = 99;

function writeDense(path: string, random: Random): string {
  const [x, y, z, red, green, blue] = Array.from(
    { length: 6 },
    () => new Float64Array(DENSE_POINTS),
  );
  for (let i = 0; i < DENSE_POINTS; i++) {
    const { position, colour } = scenePoint(random);
    [x[i], y[i], z[i]] = inModel(position);
    [red[i], green[i], blue[i]] = colour.map((band) => 257 * band);
  }
  writeCloud(path, cloudOfColumns({ x, y, z, red, green, blue }, { name: "dense", crs: null }));
  return path;
}

function writeGround(path: string): string {
  const margin = 10;
  const [columns, rows] = [WIDTH + 2 * margin, HEIGHT + 2 * margin];
  const values = new Float64Array(columns * rows).map((_, cell) =>
    groundAt((cell % columns) + 0.5 - margin, HEIGHT + margin - Math.floor(cell / columns) - 0.5),
  );
  const transform: Transform = [CORNER[0] - margin, 1, 0, CORNER[1] + HEIGHT + margin, 0, -1];
  writeRaster(path, { columns, rows, transform, crs: CRS, values }, { unit: "m" });
  return path;
}

/** Surveyed to a few centimetres, and already found in the model. */
function writeTargets(path: string, random: Random): string {
  const rows = TARGETS.map((target, i) => [
    `T${i + 1}`,
    ...onMap(target).map((metres) => Number((metres + 0.03 * random.normal()).toFixed(3))),
    ...inModel(target).map((units) => Number(units.toFixed(5))),
    i < 6 ? "control" : "check",
  ]);
  return writeCsv(path, ["name", "x", "y", "z", "model_x", "model_y", "model_z", "role"], rows);
}

export default {
  title: "A drone over a wood",
  summary:
    "A made-up photo reconstruction and flight log: put the cloud on the map, and map the canopy.",
  order: 5,

  async build({ file, addLayer, run, project }) {
    const random = new Random(1);
    const flight = fly({
      ...{ lines: 6, lineMetres: WIDTH, spacingMetres: HEIGHT / 5 },
      ...{ launchAltitude: LAUNCH_ALTITUDE, heightMetres: 70, photos: 101 },
    });
    const track = writeLog(file("flight.log"), flight, 0.5, random);
    const sparse = Array.from({ length: SPARSE_POINTS }, () => scenePoint(random));
    const model = writeBundler(
      file("bundle.out"),
      flight.photos.map(({ position }) => position),
      sparse,
    );
    const dense = writeDense(file("dense.las"), random);
    const terrain = writeGround(file("bare-earth.tif"));
    const control = writeTargets(file("targets.csv"), random);
    addLayer("Bare earth (made up)", { kind: "raster", path: terrain });
    addLayer("Targets (made up)", { kind: "vector", path: control, crs: CRS });

    await run("sfm.georeference-gcp", { model, control, crs: CRS });
    const survey = await run("sfm.pipeline", {
      model,
      track,
      launchAltitude: LAUNCH_ALTITUDE,
      dense: [dense],
      terrain,
    });

    // It opens on the height of the canopy, under the flight.
    const shown = ["cameras", "trackLine", "max"].map((name) => outputLayer(project, survey, name));
    outputLayer(project, survey, "dense");
    project.layers = [...shown, ...project.layers.filter((layer) => !shown.includes(layer))];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;
