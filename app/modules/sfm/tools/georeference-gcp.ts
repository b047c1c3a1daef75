import type { ControlPreview } from "../shared/control-points.ts";
import { Refusal, unlessRefused } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { resultCrsInput } from "../../../sdk/inputs/map.ts";
import { cloudFileName } from "../../../sdk/clouds/index.ts";
import { controlInput, marksInput, modelInput, picksInput } from "../inputs.ts";
import { sparseCloudFile, type Model } from "../formats/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { norm } from "../../../math/geometry/space.ts";
import { adjust, errorsOf, fitsMirrored, residualOf } from "../methods/adjustment.ts";
import { CONTROL_OUTPUTS, showControlFit } from "../display/control-display.ts";
import { listedControl, listPoints, markedControl, withCheckPoints } from "../control-points.ts";
import { denseParam, FIT_VALUES, fittingParams, imageSizeParam } from "../georeferencing.ts";
import { modelParams, openModel, refuseIfPlaced } from "../georeferencing.ts";
import { PLACEMENT_OUTPUTS, PLACEMENT_VALUES } from "../georeferencing.ts";
import { savePlacement, stepOf, UMEYAMA, upsideDownTest } from "../georeferencing.ts";

const position = (label: string) =>
  p.list(p.number({ label: "Coordinate" }), { label, places: ["x", "y", "z"], optional: true });

const needs = { map: "metres" } as const;

const params = {
  model: modelInput({ optional: true }),
  dense: denseParam,
  control: controlInput({
    label: "Surveyed points",
    help: "A table of name, x, y, z. It may also have model_x, model_y, model_z, and a role of control or check.",
    optional: true,
    fills: { crs: "crs", tableOptions: "tableOptions" },
    needs,
  }),
  picks: picksInput(
    p.list(
      p.object(
        {
          name: p.text({ label: "Name" }),
          model: position("In the model"),
          surveyed: position("Surveyed"),
        },
        { label: "Point" },
      ),
      {
        label: "Places in the model",
        help: "Pick each point in the 3D view. A fit needs three or more, well spread.",
        editor: "control-points",
        valuesFrom: "model",
        optional: true,
        needs,
      },
    ),
  ),
  crs: resultCrsInput({
    needs,
    label: "Coordinate system",
    help: "Of the surveyed x and y: a projected one, in metres. Heights are taken as given, with no geoid shift.",
    optional: true,
  }),
  checkPoints: p.list(p.text({ label: "Name" }), {
    label: "Check points",
    help: "The names of points to leave out of the fit, and only to measure.",
    single: true,
    optional: true,
    advanced: true,
  }),
  marks: marksInput({
    needs,
    label: "Marks in the photos",
    help: "OpenDroneMap's gcp_list.txt, in place of surveyed points. It needs a COLMAP model.",
    extensions: ["txt"],
    optional: true,
    advanced: true,
  }),
  imageSize: imageSizeParam(
    "Of those that were marked, if the model was made from smaller copies.",
  ),
  maxMarkError: p.number({
    label: "Largest error of a mark",
    help: "A mark further than this from where the other photos put its target is rejected.",
    unit: "px",
    above: 0,
    default: 20,
    advanced: true,
  }),
  imageList: modelParams.imageList,
  ...fittingParams("control"),
};

function fitToControl(given: Parsed<typeof params>, model: Model | undefined, feedback: Feedback) {
  const { marks, maxResidual } = given;
  if (Boolean(marks) === Boolean(given.control ?? given.picks?.length)) {
    throw new Refusal(
      'Give exactly one of these: surveyed points ("control") or marks in the photos ("marks").',
      marks ? "marks" : "control",
    );
  }
  const control = marks
    ? markedControl({ ...given, marks }, model, feedback)
    : listedControl(given, feedback);
  const points = withCheckPoints(control, given.checkPoints);
  const fitted = points.filter(({ isCheck }) => !isCheck);
  const adjustment = adjust(fitted, { maxResidual, unpaired: control.leftOut }, feedback);
  return { ...control, points, adjustment };
}

function previewControl(given: Parsed<typeof params>): ControlPreview {
  const fit = unlessRefused(() => fitToControl(given, undefined, silent).adjustment.fit);
  const errors = listPoints(given, silent).map(({ name, model, map }) => [
    name,
    fit && model && map ? norm(residualOf(fit, { name, model, map })) : null,
  ]);
  const inTable = listPoints({ ...given, picks: [] }, silent);
  return {
    listed: inTable.map(({ name, model }) => ({ name, isPlaced: model !== undefined })),
    errors: Object.fromEntries(errors),
    sparseCloud: given.model ? sparseCloudFile(given.model.path) : null,
  };
}

export const georeferenceGcp = defineTool({
  id: "sfm.georeference-gcp",
  title: "Georeference to ground control",
  summary:
    "Puts a reconstruction on the map by fitting it to surveyed points, with their residuals.",
  help: `Give a table of the surveyed targets and pick each in the 3D view, or give their places in the model as columns of the table. For targets that were marked in the photos, give OpenDroneMap's gcp_list.txt and a COLMAP model. Spread the points over the whole site, and not along a line.

Residuals flatter a fit, since each point pulls it towards itself. The leave-one-out error is that of a point under a fit of the others, and check points never enter the fit: both are fairer, and a blunder stands out in them.

The model is only turned, scaled and shifted. Vertical residuals that differ between the middle and the edge mean that it is domed, which this cannot mend. Heights pass through as given, with no geoid shift.`,
  tags: [
    "gcp",
    "helmert",
    "targets",
    "check points",
    "opendronemap",
    "drone",
    "photogrammetry",
    "ground control points",
  ],
  citations: [UMEYAMA],
  params,
  values: {
    ...FIT_VALUES,
    sigma0: { label: "Standard error of a coordinate (sigma 0)", unit: "m", decimals: 3 },
    "check.rmseXy": { label: "Horizontal RMSE at check points", unit: "m", decimals: 3 },
    "check.rmseZ": { label: "Vertical RMSE at check points", unit: "m", decimals: 3 },
    ...PLACEMENT_VALUES,
  },
  outputs: { ...CONTROL_OUTPUTS, ...PLACEMENT_OUTPUTS },

  preview: (given) => ({ data: previewControl(given) }),

  run(given, context) {
    nameOutputs(context, "helmert.csv", given.dense && cloudFileName(given, "dense"));
    const model = given.model ? openModel(given.model, stepOf(context, 0, 0.2)) : undefined;
    const { crs, points, adjustment, leftOut, marks } = fitToControl(given, model, context);
    const { fit, used } = adjustment;
    if (leftOut) context.warn(leftOut);
    const isUpsideDown = model && upsideDownTest(model)(fit);
    if (isUpsideDown || fitsMirrored(adjustment)) {
      const sign = isUpsideDown
        ? "The fit is upside down"
        : "The model's mirror image fits far better";
      context.warn(
        `${sign}, so x and y may be swapped in the surveyed points: x has to be the easting.`,
      );
    }
    const { dense } = given;
    refuseIfPlaced(dense);
    const { values, outputs, next } = savePlacement(
      { adjustment, crs, model, dense },
      given,
      stepOf(context, 0.3, 1),
    );
    const shown = showControlFit(points, adjustment, crs, context);
    const checks = points.filter(({ isCheck }) => isCheck);
    return {
      ...shown,
      values: {
        ...values,
        sigma0: values.rmse * Math.sqrt(used.length / (3 * used.length - 7)),
        check: checks.length > 0 ? errorsOf(fit, checks) : null,
      },
      outputs: {
        ...outputs,
        ...shown.outputs,
        marks:
          marks &&
          writeCsvRecords(
            context.output("marks.csv"),
            ["name", "image", "error_px", "status"],
            marks,
          ),
      },
      next,
    };
  },
});
