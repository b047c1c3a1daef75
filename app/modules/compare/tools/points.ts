import { counted } from "../../../common/numbers.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { Field, LayerFeature } from "../../../contract/geometry.ts";
import { epsilonOf } from "../../../io/crs/crs.ts";
import { openVector, uniqueNames, VectorWriter } from "../../../io/vector/index.ts";
import { distinctPoints, triangulatedAt } from "../../../math/geometry/delaunay.ts";
import { pointsOf } from "../../../math/geometry/geometry.ts";
import type { Sampling } from "../../../math/grid/sampling.ts";
import { Correlation, summarise } from "../../../math/statistics/statistics.ts";
import { SurfaceUnder } from "../../../sdk/clouds/surface-under.ts";
import { bandParam, samplingParam } from "../../../sdk/common-params.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import type { PointsInput } from "../../../sdk/inputs/points.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { PairSample, scatterChart } from "../../../sdk/pair-chart.ts";
import { BrierSkill } from "../methods/brier.ts";
import { BRIER_CITATION, BRIER_HELP, BRIER_VALUE } from "../no-change.ts";
import { initialNotes, initialParam, reportBrierSkill } from "../no-change.ts";
import { pointReadingParams, surveyPointParams } from "../point-inputs.ts";

const ADDED = ["observed", "modelled", "error"];

/** Every point of the survey's file. One that has no usable value is observed as NaN. */
async function readSurvey(survey: PointsInput) {
  const layer = await openVector(survey.source.path, survey.source);
  const places: { feature: LayerFeature; x: number; y: number; observed: number }[] = [];
  // The usable points are some of the file's, in the same order.
  let next = 0;
  for (const feature of layer.features()) {
    const own = pointsOf(feature.geometry);
    for (const [x, y, z] of own.length > 0 ? own : [[NaN, NaN]]) {
      const value = survey.field ? feature.attributes[survey.field] : z;
      const isUsable =
        x === survey.x[next] &&
        y === survey.y[next] &&
        (value === survey.z[next] || typeof value === "string");
      places.push({ feature, x, y, observed: isUsable ? survey.z[next++] : NaN });
    }
  }
  const column = (name: "x" | "y" | "observed") => Float64Array.from(places, (at) => at[name]);
  return {
    name: survey.name,
    crs: survey.crs,
    fields: layer.fields,
    attributes: places.map(({ feature }) => feature.attributes),
    x: column("x"),
    y: column("y"),
    observed: column("observed"),
  };
}
type Survey = Awaited<ReturnType<typeof readSurvey>>;

/** NaN where the source has no value. */
function valuesAt(
  survey: Survey,
  source: PointsInput | RasterInput | number,
  sampling: Sampling,
  feedback: Feedback,
): Float64Array {
  const { x, y, crs } = survey;
  if (typeof source === "number") return new Float64Array(x.length).fill(source);
  if ("file" in source) return new SurfaceUnder(source, survey, sampling, feedback).valuesAt(x, y);
  const wanted = Uint8Array.from(x, (east) => Number(!Number.isNaN(east)));
  return triangulatedAt(distinctPoints(source), { x, y, wanted }, { maxDistance: epsilonOf(crs) });
}

function writePoints(path: string, survey: Survey, modelled: Float64Array, errors: Float64Array) {
  const { crs, x, y, observed, attributes } = survey;
  const names = uniqueNames(
    survey.fields.map(({ name }) => name),
    ADDED,
  );
  const fields: Field[] = [
    ...survey.fields.map((field, k) => ({ ...field, name: names[k] })),
    ...ADDED.map((name) => ({ name, type: "real" as const })),
  ];
  const writer = new VectorWriter(path, { type: "Point", crs, fields });
  attributes.forEach((own, i) =>
    writer.add(Number.isNaN(x[i]) ? null : { type: "Point", coordinates: [x[i], y[i]] }, {
      ...Object.fromEntries(survey.fields.map(({ name }, k) => [names[k], own[name]])),
      observed: observed[i],
      modelled: modelled[i],
      error: errors[i],
    }),
  );
  writer.close();
  return path;
}

export const points = defineTool({
  id: "compare.points",
  title: "Errors at survey points",
  summary: "Compares a model with a survey at the surveyed points themselves, with no gridding.",
  help: `A raster is sampled at each survey point. A model's points are interpolated linearly in their Delaunay triangles, so survey points outside their convex hull get no value. The error is modelled less observed.

${BRIER_HELP}

The correlation is that of the modelled with the observed change from the initial state. Nothing here forgives a form that is right in shape and out of place: "Validate a model against a survey" does.`,
  tags: ["validation", "brier", "bss", "rmse", "residuals", "check points", "soundings"],
  citations: [BRIER_CITATION],
  params: {
    ...surveyPointParams,
    initial: initialParam("survey"),
    band: bandParam("model", "Band of the model"),
    sampling: samplingParam,
    ...pointReadingParams,
  },
  values: {
    brierSkill: { ...BRIER_VALUE, headline: true },
    rmse: { label: "RMSE", headline: true },
    bias: { label: "Bias (modelled less observed)", headline: true },
    mae: { label: "Mean absolute error" },
    correlation: { label: "Correlation (Pearson's r)", decimals: 3 },
    points: { label: "Points compared" },
    uncovered: { label: "Points that lack a value" },
  },
  outputs: {
    points: {
      label: "Errors at the survey points",
      kind: "vector",
      style: {
        kind: "vector",
        field: "error",
        scale: { type: "ramp", ramp: "red-blue", symmetric: true },
      },
      show: true,
    },
  },

  async suggest(_, open) {
    const [model, survey] = [await open("model"), await open("survey")];
    return {
      modelField: model && "field" in model ? model.field : undefined,
      surveyField: survey?.field,
    };
  },

  async run(given, context) {
    const survey = await readSurvey(given.survey);
    const { observed } = survey;
    const [modelled, initial] = [given.model, given.initial].map((source) =>
      valuesAt(survey, source, given.sampling, context),
    );
    const errors = modelled.map((value, i) => value - observed[i]);
    const lacking = (i: number) => Number.isNaN(errors[i] + initial[i]);
    const scored = errors.filter((_, i) => !lacking(i));
    const uncovered = errors.length - scored.length;
    const lacksInitial = errors.some((error, i) => !Number.isNaN(error) && lacking(i));
    reportCover(
      {
        name: lacksInitial ? `${given.model.name}, with the initial state,` : given.model.name,
        area: `the points of ${survey.name}`,
        share: scored.length / errors.length,
        missing: counted(uncovered, "point"),
        rest: "those lack a value, and count as uncovered",
        parameter: lacksInitial ? "initial" : "model",
      },
      context,
    );

    const [modelledChange, observedChange] = [modelled, observed].map((values) =>
      values.map((value, i) => value - initial[i]),
    );
    const sample = new PairSample();
    sample.add(
      modelled.map((value, i) => (lacking(i) ? NaN : value)),
      observed,
    );
    const unit = given.survey.unit ?? given.model.unit;
    return {
      values: {
        points: scored.length,
        uncovered,
        bias: summarise(scored).mean,
        mae: summarise(scored.map(Math.abs)).mean,
        rmse: Math.sqrt(summarise(scored.map((error) => error * error)).mean),
        correlation: new Correlation().add(modelledChange, observedChange).value(),
        brierSkill: reportBrierSkill(new BrierSkill().add(modelled, observed, initial), context),
      },
      units: { bias: unit, mae: unit, rmse: unit },
      outputs: { points: writePoints(context.output("errors.gpkg"), survey, modelled, errors) },
      notes: initialNotes(given.initial),
      charts: [
        scatterChart(sample, {
          title: "Modelled against observed",
          labels: [`Modelled: ${given.model.name}`, `Observed: ${survey.name}`],
          of: [scored.length, "point"],
          unit,
        }),
      ],
    };
  },
});
