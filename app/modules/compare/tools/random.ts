import { bandParam, seedParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { histogramChart, readAll, writeRaster } from "../../../io/raster/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { RANDOM_METHODS, randomMapMaker } from "../methods/random-maps.ts";
import { requireValidCells, SUMMARY_VALUES } from "../single.ts";

const limitParam = (label: string) =>
  p.number({
    label,
    help: "By default that of the map.",
    when: { method: ["uniform"] },
    optional: true,
  });

export const random = defineTool({
  id: "compare.random",
  title: "Random map",
  summary:
    "Makes a random map on the valid cells of another, to see what chance alone would score.",
  help: `Uniform noise draws each cell alone, between a least and a greatest value. A shuffle keeps the map's own values and loses their pattern. The third method keeps the values and arranges them in random patches about as smooth as the map's own, which makes the hardest baseline to beat.

To score many random maps in one go, use "Skill against chance" (compare.skill).`,
  tags: ["noise", "shuffle", "baseline", "null model", "random_raster"],
  params: {
    like: rasterInput({
      label: "Map",
      help: "Gives the grid, the valid cells and the values.",
      needs: {},
      band: "band",
    }),
    method: p.choice({
      label: "Kind of random map",
      help: "How much of the map's character it keeps.",
      options: RANDOM_METHODS,
      default: "uniform",
    }),
    min: limitParam("Least value"),
    max: limitParam("Greatest value"),
    band: bandParam("like"),
    seed: seedParam,
  },
  values: SUMMARY_VALUES,
  outputs: { raster: { label: "Random map", kind: "raster", show: true } },

  run(params, context) {
    const band = params.like;
    const like = readAll(band, params.method === "pattern" ? 9 : 4);
    const own = summarise(like.values);
    requireValidCells(own.count, band.name, "like");
    const { min = own.min, max = own.max } = params;
    if (params.method === "uniform" && min > max) {
      throw new Refusal(
        `The least value ("min", ${min}) is above the greatest ("max", ${max}). Swap or change them.`,
        "min",
      );
    }

    const values = randomMapMaker(like, params.method, [min, max])(new Random(params.seed));
    const { unit, storage } = band;
    const path = context.output(`${stem(band.name)}-random.tif`);
    // Rearranged values are copies, which keep every digit.
    const dataType = storage.dataType === "float32" ? "float32" : "float64";
    const written = writeRaster(path, { ...like, values }, { dataType, unit });
    return {
      values: written,
      units: { min: unit, max: unit, mean: unit, stdDev: unit },
      outputs: { raster: path },
      notes: [`${RANDOM_METHODS[params.method]}, on the cells of ${band.name}.`],
      charts: [histogramChart(path, written, { label: "Random values", unit })],
    };
  },
});
