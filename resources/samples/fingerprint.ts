import { outputLayer } from "../../app/common/project-edits.ts";
import type { Extent } from "../../app/contract/data.ts";
import { addFigure, chartPanel, mapPanel } from "../sample-figure.ts";
import type { Sample } from "../sample.ts";
import { sampleRows } from "./fingerprint/data.ts";
import { addGround, CRS, onMap } from "./lab/ground.ts";
import { writeWorkbook } from "./lab/workbook.ts";
import { HEIGHT, WIDTH } from "./river/valley.ts";

export default {
  title: "Where the sediment comes from",
  summary: "Made-up tracers in fields, roads and banks: find each source's share in the river.",
  order: 7,

  async build(kit) {
    const { file, addLayer, run, project } = kit;
    addGround(kit);
    const [ground] = project.layers;
    const samples = writeWorkbook(file("analyses.xlsx"), { Analyses: sampleRows() });
    addLayer("Analyses (made up)", { kind: "table", path: samples });

    await run("fingerprint.summary", { samples, crs: CRS });
    const selection = await run("fingerprint.select-tracers", { samples });
    const { tracers } = selection.next[0].params;
    const check = await run("fingerprint.virtual-mixtures", {
      samples,
      tracers,
      intervals: "bayes",
      step: 0.2,
    });
    const unmixed = await run("fingerprint.unmix-bayes", { samples, tracers, crs: CRS });

    const extent = [...onMap([0, 0]), ...onMap([WIDTH, HEIGHT])] as Extent;
    addFigure(project, {
      name: "Sources of the sediment",
      title: "Sources of the sediment (made-up data)",
      panels: [
        mapPanel("Main source along the river", [outputLayer(project, unmixed, "points"), ground], {
          crs: CRS,
          extent,
          northArrow: true,
        }),
        chartPanel(selection, /^The sources/),
        chartPanel(unmixed, /intervals$/),
        chartPanel(check, /^Coverage/),
      ],
    });
  },
} satisfies Sample;
