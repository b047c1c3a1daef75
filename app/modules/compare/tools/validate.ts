import { gridParams } from "../../../sdk/common-params.ts";
import type { NextStep } from "../../../contract/result.ts";
import type { Point } from "../../../contract/data.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { epsilonOf, unitOf } from "../../../io/crs/crs.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import type { PointSet } from "../../../io/vector/index.ts";
import { boundsOf, newGrid, wholeOf, type Grid, type Window } from "../../../math/grid/grid.ts";
import { maskOf, ShapeCells } from "../../../math/grid/shape-cells.ts";
import { alphaParam, outliner, proposeCellSize } from "../../geo/index.ts";
import { writeGriddedPoints, writeOutline, type Outline } from "../../geo/index.ts";
import { pointInputParams, pointReadingParams, readingChoices } from "../point-inputs.ts";
import {
  isMesh,
  meshModel,
  meshModelParams,
  pointsOrMeshParam,
  proposeQuantity,
} from "../mesh-model.ts";
import { fuzzy, fuzzyParams } from "./fuzzy.ts";
import { BRIER_HELP, initialNotes, initialParam } from "../no-change.ts";

/** The tightest outline in one piece bites in between cross-sections. This much looser, it does not. */
const LOOSENING = 2;

/** Below this share of the surveyed area, the model is said to cover too little. */
const LEAST_COVER = 0.9;

type Write = (path: string, grid: Grid, feedback: Feedback) => void;

function outlineOf(survey: PointSet, alpha: number | undefined): Outline {
  const outline = outliner(survey);
  return outline(alpha ?? Number((outline().values.alpha / LOOSENING).toPrecision(2)));
}

const { model: _points, modelField, ...surveyParams } = pointInputParams;

export const validate = defineTool({
  id: "compare.validate",
  title: "Validate a model against a survey",
  summary: "From a model and a survey to a similarity map and score, in one step.",
  help: `Both sets of points are interpolated onto one grid. The rasters are clipped to the outline of the survey, since interpolation fills the whole convex hull, which for a winding river is mostly land. They are then compared fuzzily: a form that is right in shape and a little out of place gets partial credit.

The model may also be its own results file. Its mesh is then sampled at the cell centres, and gives no values beyond its edge. For bed change, choose the dataset "bed" and take its change.

The values need a true zero, as bed change, depth and speed have. Heights above sea level always score near 1: subtract the earlier bed first.

The search radius is counted in cells, so scores compare only at equal cell size, radius and halving distance. A score means little alone: go on to "Skill against chance" from the result.

${BRIER_HELP}`,
  tags: ["validation", "morphodynamic", "simulation", "soundings", "fuzzy", "salzach", "fuzzycorr"],
  citations: fuzzy.citations,
  params: {
    model: pointsOrMeshParam,
    modelField: { ...modelField, when: { modelDataset: [null] } },
    ...meshModelParams,
    ...surveyParams,
    cellSize: {
      ...gridParams("survey").cellSize,
      help: "By default about half the spacing of the survey's points.",
    },
    radius: { ...fuzzyParams.radius, cellsOf: undefined },
    halvingDistance: { ...fuzzyParams.halvingDistance, cellsOf: undefined },
    initial: initialParam("survey"),
    method: p.choice({
      label: "Interpolation",
      help: "Cubic is smooth, and can overshoot the points. The mean suits very dense points.",
      options: {
        cubic: "Cubic (smooth)",
        linear: "Linear, in triangles",
        mean: "Mean of each cell",
      },
      default: "cubic",
      advanced: true,
    }),
    averageFirst: p.boolean({
      label: "Average each cell first",
      help: "For dense points: interpolates between the means of the occupied cells.",
      default: false,
      advanced: true,
    }),
    alpha: {
      ...alphaParam,
      label: "Tightness of the survey's outline (alpha)",
      help: "Larger is tighter. By default half that of the tightest outline in one piece.",
      advanced: true,
    },
    extent: { ...gridParams("survey").extent, advanced: true },
    window: fuzzyParams.window,
    ...pointReadingParams,
  },
  values: {
    ...fuzzy.values,
    cellSize: { label: "Cell size" },
    alpha: { label: "Alpha of the outline" },
    modelPoints: { label: "Model points" },
    surveyPoints: { label: "Survey points" },
  },
  outputs: {
    ...fuzzy.outputs,
    model: { label: "Model, gridded", kind: "raster" },
    survey: { label: "Survey, gridded", kind: "raster" },
    outline: {
      label: "Outline of the survey",
      kind: "vector",
      style: { kind: "vector", hollow: true },
    },
  },

  async suggest(given, open) {
    const model = await open("model");
    const survey = await open("survey");
    return {
      ...(model &&
        (isMesh(model) ? proposeQuantity(model, survey, given) : { modelField: model.field })),
      surveyField: survey?.field,
      cellSize: survey && proposeCellSize(survey, given.method),
    };
  },

  preview(given) {
    const { survey } = given;
    const { crs, parts } = outlineOf(survey, given.alpha);
    const { cellSize = proposeCellSize(survey, given.method) } = given;
    return {
      figures: [
        { label: "Search radius on the ground", value: given.radius * cellSize, unit: unitOf(crs) },
      ],
      sketch: { crs, lines: parts.flat() as Point[][] },
    };
  },

  async run(given, context) {
    const { model, survey } = given;
    const { crs } = survey;
    const {
      cellSize = proposeCellSize(survey, given.method),
      extent,
      method,
      averageFirst,
    } = given;
    const bounds = boundsOf(survey.x, survey.y);
    const grid = newGrid({
      cellSize,
      crs,
      bounds,
      over: "points",
      extent,
      epsilon: epsilonOf(crs),
    });
    const outline = outlineOf(survey, given.alpha);
    const area = new ShapeCells(grid, { type: "MultiPolygon", coordinates: outline.parts });
    const cut = { window: wholeOf(grid), keep: (block: Window) => maskOf([area], block) };
    const gridInside = (role: string, name: string, from: number, write: Write) => {
      const [whole, path] = [context.scratch(`${role}.tif`), context.output(`${role}.tif`)];
      const feedback = step(context, from, from + 0.25, `Gridding the ${role}`);
      write(whole, grid, feedback);
      using file = new RasterFile(whole);
      const { cells } = cutRaster(file, path, cut);
      if (cells > 0) return { path, cells };
      throw new Refusal(
        `${name} gives no cell a value inside the survey's outline, so there are no common cells. ` +
          "Check that both cover the same place in the same CRS, and check the cell size and extent.",
        role,
      );
    };
    const gridded =
      (points: PointSet): Write =>
      (path, cells, feedback) =>
        writeGriddedPoints(path, points, cells, { method, averageFirst }, feedback);
    const modelled = isMesh(model)
      ? { ...meshModel(model, given, context), count: model.file.geometry.x.length }
      : { write: gridded(model), count: model.x.length, notes: [], atPoints: undefined };
    const b = gridInside("survey", survey.name, 0.15, gridded(survey));
    const a = gridInside("model", model.name, 0.4, modelled.write);

    const { radius, halvingDistance, window } = given;
    const initial = typeof given.initial === "number" ? given.initial : given.initial.path;
    const settings = {
      a: a.path,
      b: b.path,
      radius,
      halvingDistance,
      window,
      initial,
      ...(typeof initial === "string" && { resample: "bilinear" as const }),
    };
    const feedback = step(context, 0.65, 1, "Comparing");
    const compared = await context.run(fuzzy, settings, { feedback });
    const cover = compared.values.cells / b.cells;
    if (cover < LEAST_COVER) {
      context.warn(
        `The model covers ${formatNumber(100 * cover, 0)} % of the surveyed area, and the scores hold for that part alone.`,
      );
    }

    const next: NextStep[] = [
      { label: "Is it better than chance?", tool: "compare.skill", params: settings },
      modelled.atPoints ?? {
        label: "Errors at the survey points",
        tool: "compare.points",
        params: {
          ...readingChoices(given),
          model: model.source.path,
          survey: survey.source.path,
          initial,
        },
      },
      {
        label: "Try other radii",
        tool: "compare.sweep",
        params: { a: a.path, b: b.path, window },
      },
    ];
    const unit = unitOf(crs);
    const style = compared.context?.[0].style;
    return {
      ...compared,
      values: {
        ...compared.values,
        cellSize,
        alpha: outline.values.alpha,
        modelPoints: modelled.count,
        surveyPoints: survey.x.length,
      },
      units: { ...compared.units, cellSize: unit },
      outputs: {
        ...compared.outputs,
        model: { path: a.path, style },
        survey: { path: b.path, style },
        outline: writeOutline(context.output("outline.gpkg"), outline),
      },
      notes: [
        `${model.name} against ${survey.name}, on cells of ${cellSize}\u00a0${unit}, with a radius of ` +
          `${radius} cells and a halving distance of ${halvingDistance} cells.`,
        ...modelled.notes,
        ...initialNotes(given.initial),
      ],
      next,
    };
  },
});
