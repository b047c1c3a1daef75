import { outputLayer } from "../../app/common/project-edits.ts";
import { addFigure, chartPanel, mapPanel } from "../sample-figure.ts";
import type { Sample, SampleKit } from "../sample.ts";
import { addGround, CRS } from "./lab/ground.ts";
import { writeWorkbook } from "./lab/workbook.ts";
import { bendRows, writeBed } from "./riverbed/bend.ts";
import {
  MEASURED_COLUMNS,
  measurementRows,
  pebbleRows,
  PLACE_COLUMNS,
  sieveRows,
} from "./riverbed/data.ts";

/** From sieve samples to the figure of a grain-size map beside its error. */
async function mapBend({ file, addLayer, run, project }: SampleKit): Promise<void> {
  const table = writeWorkbook(file("bend.xlsx"), { Sieves: bendRows() });
  addLayer("Bend survey (made up)", { kind: "table", path: table });
  const mask = file("bend-bed.tif");
  const extent = writeBed(mask);
  addLayer("Bed of the bend (made up)", { kind: "raster", path: mask }, { visible: false });

  const sizes = await run("riverbed.grain-size", { table, amounts: "retained", crs: CRS });
  const kriged = await run("geo.krige", {
    points: sizes.outputs.points.path,
    field: "d50",
    transform: "log",
    mask,
  });
  const samples = outputLayer(project, sizes, "points");
  samples.name = "Samples of the bend";
  samples.style = { kind: "vector", scale: { type: "single", colour: "#222222" }, size: 3 };
  const place = { crs: CRS, extent };
  addFigure(project, {
    name: "Grain size in the bend (made-up data)",
    panels: [
      mapPanel("Median grain size (mm)", [samples, [kriged, "raster"]], place),
      mapPanel("Standard error (mm)", [samples, [kriged, "standardError"]], place),
      chartPanel(kriged, /^Variogram$/),
      chartPanel(kriged, /^Cross-validation: kriging/),
    ],
  });
}

export default {
  title: "A clogged gravel bed",
  summary: "Made-up freeze cores from before and after a flushing: has the bed opened, and where?",
  order: 6,

  async build(kit) {
    const { file, addLayer, run, project } = kit;
    addGround(kit);
    await mapBend(kit);
    const addBook = (name: string, path: string) => {
      addLayer(name, { kind: "table", path });
      return path;
    };
    const [cores, sieves] = [file("cores.xlsx"), file("sieves.xlsx")];
    addBook("Pebbles (made up)", writeWorkbook(file("pebbles.xlsx"), { Stones: pebbleRows() }));
    addBook("Sieves (made up)", writeWorkbook(sieves, { Sieves: sieveRows() }));
    addBook("Cores (made up)", writeWorkbook(cores, { Cores: measurementRows() }));

    await run("riverbed.grain-size", { table: sieves, amounts: "retained" });
    const clogging = await run("riverbed.clogging", {
      samples: cores,
      ...PLACE_COLUMNS,
      ...MEASURED_COLUMNS,
      crs: CRS,
    });
    await run("riverbed.profile-change", {
      table: clogging.outputs.samples.path,
      valueColumn: "degree",
    });
    const points = outputLayer(project, clogging, "points");
    project.layers = [points, ...project.layers.filter((layer) => layer !== points)];
  },
} satisfies Sample;
