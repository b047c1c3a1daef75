import type { Point } from "../../../contract/data.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { shownUnit, unitFactor } from "../../../io/surface/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { surfaceInput } from "../../../sdk/inputs/surface.ts";
import { keepingVertical } from "../../../io/crs/vertical.ts";
import { inUnits, warped } from "../methods/geometry.ts";
import { fitMarkers } from "../methods/markers.ts";
import { beside, STANDARD_VALUES, surfaceOutput, surfaceResult, withUnit } from "../results.ts";

const params = {
  surface: surfaceInput({
    label: "Surface to move",
    help: "It is resampled bilinearly.",
    needs: { map: "projected", heights: "own" },
  }),
  reference: surfaceInput({
    label: "Reference surface",
    help: "The result takes its grid, lateral unit and CRS.",
    needs: { map: "projected", heights: "own" },
    optional: true,
  }),
  markers: p.points({
    label: "Markers",
    help: "Features on the surface to move, such as fiducial marks.",
    of: "surface",
    valuesFrom: "surface",
    editor: "markers",
    shape: "points",
  }),
  referenceMarkers: p.points({
    label: "Reference markers",
    help: "Where those features belong, in the same order.",
    of: "reference",
    valuesFrom: "reference",
    editor: "markers",
    shape: "points",
  }),
  model: p.choice({
    label: "Freedom of the fit",
    help: "An affine fit needs three markers or more, and the others two.",
    options: {
      affine: "Affine: shift, turn, stretch and shear",
      similarity: "Similarity: shift, turn and scale",
      rigid: "Rigid: shift and turn",
    },
    default: "affine",
  }),
};

const FIT_VALUES = {
  markerRms: { label: "RMS residual of the markers", headline: true },
  angle: { label: "Rotation", unit: "°", headline: true },
  scale: { label: "Scale", decimals: 5 },
};

function fitAlignment(given: Parsed<typeof params>) {
  const { surface: input, reference } = given;
  const surface = inUnits(input, { xyUnit: reference?.xyUnit });
  const factor = unitFactor(input.xyUnit, surface.xyUnit, "The markers");
  const markers = given.markers.map(([x, y]): Point => [x * factor, y * factor]);
  return {
    surface,
    markers,
    ...fitMarkers(markers, given.referenceMarkers, given.model),
  };
}

export const align = defineTool({
  id: "surface.align",
  title: "Align by markers",
  summary: "Moves one measurement onto another, by features picked on both.",
  help: `Pick the same features on both surfaces, in the same order. The fit brings the markers as near to the reference markers as least squares can, and its residuals follow as you pick. With only as many markers as the fit needs they are 0 and prove nothing: add one more.`,
  tags: ["register", "fiducial", "repeat", "affine"],
  params,
  values: { ...FIT_VALUES, matrix: { label: "Matrix (a to f)" }, ...STANDARD_VALUES },
  outputs: {
    surface: surfaceOutput("Aligned surface"),
    markers: { label: "Markers and residuals", kind: "table" },
  },

  run(given, context) {
    const { reference, referenceMarkers } = given;
    const { surface, markers, residuals, ...fit } = fitAlignment(given);
    const ownCrs = given.surface.crs;
    const crs = reference ? reference.crs && keepingVertical(ownCrs, reference.crs) : ownCrs;
    const whenEmpty = "The markers move it off the reference: check their order and units.";
    const result = surfaceResult(
      context,
      { ...warped(surface, fit.matrix, reference), crs },
      {
        values: fit,
        whenEmpty,
      },
    );
    const table = writeCsv(
      context.output("markers.csv"),
      ["x", "y", "reference_x", "reference_y", "residual_x", "residual_y"],
      markers.map((marker, i) => [...marker, ...referenceMarkers[i], ...residuals[i]]),
    );
    const difference = {
      a: result.outputs.surface,
      b: reference?.path ?? null,
      operation: "subtract",
    };
    return {
      values: result.values,
      units: { ...result.units, ...withUnit(surface.xyUnit, "markerRms") },
      outputs: { ...result.outputs, markers: table },
      context: reference ? [beside("Reference", reference)] : [],
      next: reference
        ? [{ label: "Subtract the reference", tool: "surface.calculate", params: difference }]
        : [],
    };
  },

  preview(given) {
    const { surface, residuals, ...fit } = fitAlignment(given);
    const unit = shownUnit(surface.xyUnit);
    return {
      figures: [
        { ...FIT_VALUES.markerRms, value: fit.markerRms, unit },
        { ...FIT_VALUES.angle, value: fit.angle },
        { ...FIT_VALUES.scale, value: fit.scale },
        ...residuals.map((value, i) => ({ label: `Residual of marker ${i + 1}`, value, unit })),
      ],
    };
  },
});
