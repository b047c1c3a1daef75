// What the georeferencing tools share: their model, their parameters and the clouds that they write.
import { median } from "../../math/statistics/robust.ts";
import { tableOptionsParam } from "../../sdk/common-params.ts";
import type { Crs } from "../../contract/data.ts";
import { Refusal, unlessRefused } from "../../common/errors.ts";
import { formatNumber } from "../../common/numbers.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import { p, type ParamSet, type Parsed } from "../../sdk/params.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { OutputSpec, ValueSpec } from "../../contract/tool.ts";
import { hasAttribute, type Cloud } from "../../io/cloud/index.ts";
import { crsLabel } from "../../io/crs/crs.ts";
import { findImageList, type Model } from "./formats/index.ts";
import { writeHelmertFile } from "../../io/cloud/helmert-file.ts";
import { centreOf } from "./methods/camera.ts";
import { dot, meanOf, minus, type Vector3 } from "../../math/geometry/space.ts";
import { cloudInput, cloudOutputParams, cloudReadingParams } from "../../sdk/clouds/index.ts";
import { errorsOf, type Adjustment, type Pair } from "./methods/adjustment.ts";
import { movedCloud } from "../../sdk/clouds/moved.ts";
import { saveTallied, sparseCloudOf } from "./clouds.ts";
import { modelInput, type ModelInput } from "./inputs.ts";
import { parametersOf, type Helmert } from "../../math/geometry/helmert.ts";

/** The same parameters, folded away in a dialog. */
export const folded = <S extends ParamSet>(specs: S) =>
  Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [name, { ...spec, advanced: true }]),
  ) as S;

export const modelParams = {
  model: modelInput({}),
  imageList: p.file({
    label: "List of photos",
    help: "Bundler's list.txt, which gives the cameras their names.",
    extensions: ["txt"],
    optional: true,
    advanced: true,
  }),
};

export const denseParam = cloudInput({
  label: "Dense cloud",
  help: "In the same frame as the reconstruction. It is moved with it.",
  // The tool's CRS and columns are those of its track or its control points.
  fills: {},
  role: "unplaced",
  optional: true,
});

export const imageSizeParam = (help: string) =>
  p.list(p.integer({ label: "Size", unit: "px", min: 1 }), {
    label: "Size of the photos",
    help,
    places: ["Width", "Height"],
    optional: true,
    advanced: true,
  });

/** The output options of a tool that has no input named `cloud`. */
export const writingParams = {
  ...cloudOutputParams,
  attributes: p.list(p.text({ label: "Attribute" }), {
    ...{ label: "Attributes to write", help: "The columns of the file. By default all." },
    ...{ when: { format: ["ply", "csv"] }, optional: true, advanced: true },
  }),
};

const { filter, salvage } = cloudReadingParams("dense");

/** `table` names the input that the table options show. */
export const fittingParams = (table: string) => ({
  maxResidual: p.number({
    label: "Largest residual allowed",
    help: "Drops the worst pair and fits again, until none is further out than this.",
    unit: "m",
    above: 0,
    optional: true,
    advanced: true,
  }),
  tableOptions: tableOptionsParam(table),
  filter: { ...filter, label: "Keep dense points where" } as typeof filter,
  salvage,
  ...writingParams,
});

export type FittingParams = Parsed<ReturnType<typeof fittingParams>>;

export const FIT_VALUES: Record<string, ValueSpec> = {
  rmseXy: { label: "Horizontal RMSE", unit: "m", decimals: 3, headline: true },
  rmseZ: { label: "Vertical RMSE", unit: "m", decimals: 3, headline: true },
  pairs: { label: "Pairs used", headline: true },
  rmse: { label: "RMSE in 3D", unit: "m", decimals: 3 },
  rejected: { label: "Pairs rejected" },
};

export const PLACEMENT_VALUES: Record<string, ValueSpec> = {
  crs: { label: "Coordinate system" },
  "helmert.scale": { label: "Scale", unit: "m per model unit" },
  "helmert.omega": { label: "Turn about x (omega)", unit: "°", decimals: 3 },
  "helmert.phi": { label: "Turn about y (phi)", unit: "°", decimals: 3 },
  "helmert.kappa": { label: "Turn about z (kappa)", unit: "°", decimals: 3 },
  "helmert.tx": { label: "Shift in x", unit: "m", decimals: 3 },
  "helmert.ty": { label: "Shift in y", unit: "m", decimals: 3 },
  "helmert.tz": { label: "Shift in z", unit: "m", decimals: 3 },
  "cloud.points": { label: "Sparse points" },
  "dense.points": { label: "Dense points" },
};

export const PLACEMENT_OUTPUTS = {
  dense: { label: "Dense cloud", kind: "cloud" },
  cloud: { label: "Sparse cloud", kind: "cloud" },
  helmert: { label: "Helmert parameters", kind: "table" },
} satisfies Record<string, OutputSpec>;

export const UMEYAMA =
  "Umeyama (1991): least-squares estimation of transformation parameters between two point patterns.";
export const ECOSYNTH =
  "Dandois and Ellis (2013): high spatial resolution three-dimensional mapping of vegetation spectral dynamics using computer vision (Ecosynth).";

export const registeredOf = ({ cameras }: Model) =>
  cameras.flatMap((camera, number) =>
    camera.pose ? [{ ...camera, number, position: centreOf(camera.pose) }] : [],
  );
export type Registered = ReturnType<typeof registeredOf>[number];

export const isWellRegistered = (used: number, total: number) => 100 * used > 99 * total;

export function openModel(input: ModelInput, context: Feedback): Model {
  const model = input.read(context);
  const [used, total] = [registeredOf(model).length, model.cameras.length];
  if (used < total && !isWellRegistered(used, total)) {
    context.warn(
      `Of the ${formatNumber(total)} cameras in ${model.name}, ${total - used} ${total - used === 1 ? "is" : "are"} not registered: the reconstruction found no place for ${total - used === 1 ? "it" : "them"}. The cloud may be thin there.`,
    );
  }
  return model;
}

export function suggestImageList({ model, imageList }: { model?: string; imageList?: string }) {
  return { imageList: model && !imageList ? unlessRefused(() => findImageList(model)) : undefined };
}

/** A tool's context for one step of its work. */
export const stepOf = (context: ToolContext, from: number, to: number): ToolContext => ({
  ...context,
  ...step(context, from, to),
});

/** Tells whether a fit puts the middle of the scene above the cameras. */
export function upsideDownTest(model: Model): (helmert: Helmert) => boolean {
  const cameras = registeredOf(model).map(({ position }) => position);
  if (cameras.length === 0) return () => false;
  const { x, y, z } = model.points;
  const scene = [x, y, z].map(median) as Vector3;
  const towardsScene = minus(scene, meanOf(cameras));
  return ({ rotation }) => dot(rotation[2], towardsScene) > 0;
}

export function refuseIfPlaced(dense: Cloud | undefined): void {
  if (!dense?.crs) return;
  throw new Refusal(
    `${dense.name} is georeferenced already, in ${crsLabel(dense.crs)}, and would be moved far from its place. Choose the cloud as the photo software wrote it, in the frame of the reconstruction and with no coordinate system.`,
    "dense",
  );
}

export interface Placement {
  adjustment: Adjustment<Pair>;
  crs: Crs | null;
  model?: Model;
  dense?: Cloud;
}

export interface PlacedCloud {
  /** Of its output and its value. */
  name: "cloud" | "dense";
  cloud: Cloud;
  options: FittingParams;
  feedback: Feedback;
}

/** The sparse and the dense cloud on the map, as far as there are any. */
export function placedClouds(
  { adjustment, crs, model, dense }: Placement,
  params: FittingParams,
  feedback: Feedback,
): PlacedCloud[] {
  const sparse = model && (model.points.x.length > 0 || !dense) ? sparseCloudOf(model) : undefined;
  const sparseShare = dense ? 0.1 : 1;
  const place = (name: PlacedCloud["name"], cloud: Cloud | undefined, from: number, to: number) => {
    if (!cloud) return [];
    // The chosen attributes may be those of the dense cloud, which has more.
    const attributes = params.attributes?.filter(
      (each) => !dense || cloud === dense || hasAttribute(cloud, each.toLowerCase()),
    );
    const moved = movedCloud(cloud, adjustment.fit, crs);
    return [
      {
        name,
        cloud: moved,
        options: { ...params, attributes },
        feedback: step(feedback, from, to),
      },
    ];
  };
  return [...place("cloud", sparse, 0, sparseShare), ...place("dense", dense, sparseShare, 1)];
}

export const fitValues = ({ adjustment: { fit, used, rejected }, crs }: Placement) => ({
  helmert: parametersOf(fit),
  crs,
  pairs: used.length,
  rejected: rejected.length,
  ...errorsOf(fit, used),
});

export const saveHelmert = ({ adjustment, crs }: Placement, context: ToolContext) =>
  writeHelmertFile(context.output("helmert.csv"), parametersOf(adjustment.fit), crs);

/** Writes the clouds and the transform. The densest cloud opens on the map. */
export function savePlacement(placement: Placement, params: FittingParams, context: ToolContext) {
  const saved = placedClouds(placement, params, context).map(
    ({ name, cloud, options, feedback }) =>
      [name, saveTallied(cloud, options, context, { name, feedback })] as const,
  );
  const values = saved.map(([name, each]) => [name, { ...each.values, removed: 0 }] as const);
  const outputs = saved.map(
    ([name, { output }], i) => [name, { ...output, show: i === saved.length - 1 }] as const,
  );
  const densest = outputs.at(-1)?.[1].path;
  return {
    values: { ...fitValues(placement), ...Object.fromEntries(values) },
    outputs: { ...Object.fromEntries(outputs), helmert: saveHelmert(placement, context) },
    next: densest
      ? [{ label: "Remove stray points", tool: "sfm.filter-noise", params: { cloud: [densest] } }]
      : [],
  };
}
