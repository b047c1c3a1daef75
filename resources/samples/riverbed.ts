import { outputLayer } from "../../app/common/project-edits.ts";
import type { Sample } from "../sample.ts";
import { addGround, CRS } from "./lab/ground.ts";
import { writeWorkbook } from "./lab/workbook.ts";
import { measurementRows, pebbleRows, sieveRows } from "./riverbed/data.ts";

export default {
  title: "A clogged gravel bed",
  summary: "Made-up freeze cores from before and after a flushing: has the bed opened, and where?",
  order: 6,

  async build(kit) {
    const { file, addLayer, run, project } = kit;
    addGround(kit);
    const addBook = (name: string, path: string) => {
      addLayer(name, { kind: "table", path });
      return path;
    };
    const [cores, sieves] = [file("cores.xlsx"), file("sieves.xlsx")];
    addBook("Pebbles (made up)", writeWorkbook(file("pebbles.xlsx"), { Stones: pebbleRows() }));
    addBook("Sieves (made up)", writeWorkbook(sieves, { Sieves: sieveRows() }));
    addBook("Cores (made up)", writeWorkbook(cores, { Cores: measurementRows() }));

    await run("riverbed.grain-size", { table: sieves, amounts: "retained" });
    const clogging = await run("riverbed.clogging", { samples: cores, crs: CRS });
    await run("riverbed.profile-change", {
      table: clogging.outputs.samples.path,
      valueColumn: "degree",
    });
    const points = outputLayer(project, clogging, "points");
    project.layers = [points, ...project.layers.filter((layer) => layer !== points)];
  },
} satisfies Sample;
