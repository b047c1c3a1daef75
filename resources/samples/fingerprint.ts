import type { Sample } from "../sample.ts";
import { sampleRows } from "./fingerprint/data.ts";
import { addGround, CRS } from "./lab/ground.ts";
import { writeWorkbook } from "./lab/workbook.ts";

export default {
  title: "Where the sediment comes from",
  summary: "Made-up tracers in fields, roads and banks: find each source's share in the river.",
  order: 7,

  async build(kit) {
    const { file, addLayer, run } = kit;
    addGround(kit);
    const samples = writeWorkbook(file("analyses.xlsx"), { Analyses: sampleRows() });
    addLayer("Analyses (made up)", { kind: "table", path: samples });

    await run("fingerprint.summary", { samples, crs: CRS });
    const selection = await run("fingerprint.select-tracers", { samples });
    const { tracers } = selection.next[0].params;
    await run("fingerprint.unmix-all", { samples, tracers, crs: CRS });
  },
} satisfies Sample;
