// The layers and charts of a fit to a track.
import type { Chart, Series } from "../../../contract/chart.ts";
import { inColour } from "../../../graphics/styles.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { OutputSpec, ValueSpec } from "../../../contract/tool.ts";
import { compareNames } from "../formats/index.ts";
import { meanOf, minus, type Vector3 } from "../../../math/geometry/space.ts";
import { residualOf } from "../methods/adjustment.ts";
import type { Registered } from "../georeferencing.ts";
import { applyHelmert } from "../../../math/geometry/helmert.ts";
import { axesOf, fieldsOf, residualAttributes, TRACK_GREY, writeShapes } from "./layers.ts";
import { labelOf, type TrackFit, type TrackFitParams } from "../track-fit.ts";
import { atMost, inSequence, rounded, writeTrackLine } from "../track.ts";

export const TRACK_FIT_VALUES: Record<string, ValueSpec> = {
  camerasTotal: { label: "Cameras" },
  camerasUsed: { label: "Cameras registered" },
  clockOffset: { label: "Clock offset", unit: "s", decimals: 3 },
  firstCamera: { label: "First camera of the sequence" },
};

export const TRACK_FIT_OUTPUTS = {
  cameras: {
    label: "Cameras",
    kind: "vector",
    style: {
      kind: "vector",
      field: "error",
      scale: { type: "ramp", ramp: "inferno", reverse: true, min: 0 },
      size: 8,
      unit: "m",
    },
    show: true,
  },
  links: {
    label: "From camera to track",
    kind: "vector",
    style: inColour("#d55e00", { size: 1.5 }),
    show: true,
  },
  trackLine: {
    label: "GPS track",
    kind: "vector",
    style: inColour(TRACK_GREY, { size: 2 }),
    show: true,
  },
} satisfies Record<string, OutputSpec>;

const MOST_CHARTED = 400;

const CAMERA_FIELDS = [
  ...fieldsOf("integer", "camera"),
  ...fieldsOf("text", "name"),
  ...fieldsOf("real", "x", "y", "z", "ref_x", "ref_y", "ref_z", "dx", "dy", "dz"),
  ...fieldsOf("text", "status"),
  ...fieldsOf("real", "error"),
];

/** In the order of their names, and from the one that was taken first if that is known. */
export function inPhotoOrder<C extends Registered>(
  cameras: readonly C[],
  first?: number | null,
): C[] {
  const sorted = cameras.toSorted((a, b) => compareNames(a.name ?? "", b.name ?? ""));
  const start = Math.max(
    0,
    sorted.findIndex(({ number }) => number === first),
  );
  return [...sorted.slice(start), ...sorted.slice(0, start)];
}

function placeCameras({ cameras, adjustment: { fit, used, rejected } }: TrackFit) {
  const pairs = new Map([...used, ...rejected].map((pair) => [pair.camera, pair]));
  return cameras.map((camera, row) => {
    const pair = pairs.get(camera);
    return {
      ...camera,
      row,
      fitted: applyHelmert(fit, camera.position),
      reference: pair?.map,
      residual: pair && residualOf(fit, pair),
      status: !pair ? "unpaired" : rejected.includes(pair) ? "rejected" : "used",
    };
  });
}
type Placed = ReturnType<typeof placeCameras>[number];

function residualChart(cameras: Placed[]): Chart {
  const shown = atMost(
    MOST_CHARTED,
    cameras.filter(({ residual }) => residual),
  );
  const series = ["East (dx)", "North (dy)", "Up (dz)"].map((name, axis): Series => ({
    type: "points",
    name,
    size: shown.length > 60 ? 4 : 7,
    shape: (["circle", "square", "triangle"] as const)[axis],
    x: shown.map(({ number }) => number),
    y: shown.map(({ residual }) => rounded(residual![axis])),
    labels: shown.map(labelOf),
    rows: shown.map(({ row }) => row),
  }));
  return {
    title: "Residuals by camera",
    caption: "The fitted position less that on the track.",
    x: { label: "Camera" },
    y: { label: "Residual", unit: "m" },
    series,
    rules: [{ axis: "y", value: 0 }],
    linkedOutput: "cameras",
  };
}

function planLine(name: string, positions: Vector3[], markers: boolean): Series {
  const shown = atMost(MOST_CHARTED, positions);
  const [x, y] = [0, 1].map((axis) =>
    shown.map((position) => Number(position[axis].toPrecision(5))),
  );
  return { type: "line", name, x, y, markers: markers && shown.length <= 120 };
}

export const modelPlanChart = (title: string, cameras: readonly Registered[]): Chart => ({
  title,
  caption: "In the model's frame, in the order of the photos.",
  x: { label: "Model x" },
  y: { label: "Model y" },
  series: [
    planLine(
      "Cameras",
      cameras.map(({ position }) => position),
      true,
    ),
  ],
  equalScales: true,
});

function fittedPlanChart({ track }: TrackFit, cameras: Placed[]): Chart {
  const middle = meanOf(cameras.map(({ fitted }) => fitted));
  const fixes = inSequence(track).map(({ position }) => minus(position, middle));
  return {
    title: "Cameras after the fit",
    caption: `From above, around ${Math.round(middle[0])} east and ${Math.round(middle[1])} north.`,
    x: { label: "East", unit: "m" },
    y: { label: "North", unit: "m" },
    series: [
      { ...planLine("Track", fixes, false), colour: TRACK_GREY },
      planLine(
        "Cameras",
        cameras.map(({ fitted }) => minus(fitted, middle)),
        true,
      ),
    ],
    equalScales: true,
  };
}

export function showTrackFit(found: TrackFit, { pairing }: TrackFitParams, context: ToolContext) {
  const cameras = placeCameras(found);
  const points = cameras.map(({ number, name, fitted, reference, residual, status }) => ({
    positions: [fitted],
    attributes: {
      ...{ camera: number, name, status },
      ...{ ...axesOf("", fitted), ...axesOf("ref_", reference), ...residualAttributes(residual) },
    },
  }));
  const links = cameras.flatMap(({ number, fitted, reference }) =>
    reference ? [{ positions: [fitted, reference], attributes: { camera: number } }] : [],
  );
  const allUsed = cameras.every(({ status }) => status === "used");
  const sequence = inPhotoOrder(cameras, found.values.firstCamera);
  return {
    outputs: {
      cameras: {
        path: writeShapes(context.output("cameras.gpkg"), found.crs, CAMERA_FIELDS, points),
        style: { ...TRACK_FIT_OUTPUTS.cameras.style, shapeField: allUsed ? undefined : "status" },
      },
      links: writeShapes(
        context.output("links.gpkg"),
        found.crs,
        fieldsOf("integer", "camera"),
        links,
      ),
      trackLine: writeTrackLine(context.output("track.gpkg"), found.track),
    },
    charts: [
      modelPlanChart("Cameras before the fit", sequence),
      fittedPlanChart(found, sequence),
      residualChart(cameras),
    ],
    notes:
      pairing === "order"
        ? [
            "Paired by order, the residuals cannot show an error along the track, so they flatter the fit.",
          ]
        : [],
  };
}
