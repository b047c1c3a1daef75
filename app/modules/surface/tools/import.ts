import { tableOptionsParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { normalUnit, shownUnit } from "../../../io/surface/index.ts";
import { SURFACE_FORMATS, unitFactor, type Surface } from "../../../io/surface/index.ts";
import { opened, resolveUse, sourceOf } from "../../../sdk/inputs/input.ts";
import { openSurfaceInput } from "../../../sdk/inputs/surface.ts";
import { pictureOf } from "../display/charts.ts";
import { trimmed } from "../methods/cropping.ts";
import { hasSamePositions, middleOf, scaled, shifted } from "../methods/geometry.ts";
import { numberItem, requireNoZero, trimParam } from "../params.ts";
import { STANDARD_VALUES, surfaceOutput, surfaceResult, withoutCrs } from "../results.ts";

const NEEDS = { map: "placed", heights: "own" } as const;

const fileParam = opened(
  p.path(["surface", "raster", "file"], {
    label: "Measurement",
    help: "The instrument's file. Its format is told by its content.",
    needs: NEEDS,
  }),
  async (path, scope) => {
    const names = ["channel", "format", "tableOptions", "firstRow", "noData"];
    const reading = Object.fromEntries(names.map((name) => [name, scope.stored(name)]));
    const use = await resolveUse(NEEDS, scope);
    return openSurfaceInput(sourceOf("surface", path, {}, scope), use, scope.context, reading);
  },
);

const params = {
  file: fileParam,
  channel: p.text({
    label: "Channel",
    help: "For a file with several; the preview lists them. By default the heights.",
    optional: true,
  }),
  format: p.choice({
    label: "Format",
    help: "Choose one only where the preview looks wrong.",
    options: { auto: "Detect", ...SURFACE_FORMATS },
    default: "auto",
    advanced: true,
  }),
  tableOptions: tableOptionsParam("file"),
  firstRow: p.choice({
    label: "First row of a plain matrix",
    help: "Where the first line of numbers lies on the surface.",
    options: { bottom: "At the bottom", top: "At the top" },
    default: "bottom",
    advanced: true,
  }),
  noData: p.number({
    label: "Code for no-data",
    help: "A value that stands for no measurement, such as -9999.",
    optional: true,
    advanced: true,
  }),
  cellSize: p.list(p.number({ label: "Pitch", above: 0 }), {
    label: "Pitch",
    help: "The distance between samples, in place of the file's.",
    places: ["x", "y"],
    optional: true,
    advanced: true,
  }),
  scale: p.list(numberItem, {
    label: "Scale factors",
    help: "Multiply coordinates and heights. A negative factor mirrors the surface.",
    places: ["x", "y", "z"],
    default: [1, 1, 1],
    advanced: true,
  }),
  units: p.list(p.text({ label: "Unit" }), {
    label: "Units",
    help: "What the numbers are in: a length such as m, mm, um, nm or ft, or any other text.",
    places: ["x", "y", "z"],
    optional: true,
    advanced: true,
  }),
  trim: { ...trimParam, advanced: true },
  centre: p.list(numberItem, {
    label: "Put the middle at",
    help: "Moves the middle of the grid to this position.",
    places: ["x", "y"],
    optional: true,
    advanced: true,
  }),
};

function adjusted(given: Parsed<typeof params>, feedback: Feedback): Surface {
  const { file, cellSize, scale, units, trim, centre } = given;
  let surface: Surface = file;
  if (cellSize) surface = scaled(surface, [cellSize[0] / surface.dx, cellSize[1] / surface.dy]);
  surface = scaled(surface, requireNoZero(scale, "scale"));
  if (units) {
    const [xyUnit, yUnit, zUnit] = units.map(normalUnit);
    const factor = unitFactor(yUnit, xyUnit, `The y of ${surface.name}`, "units");
    surface = { ...scaled(surface, [1, factor]), xyUnit, zUnit };
  }
  const fitsCrs = !centre && hasSamePositions(surface, file) && scale[0] > 0 && scale[1] > 0;
  surface = trimmed(surface, trim);
  if (centre)
    surface = shifted(
      surface,
      middleOf(surface).map((own, axis) => centre[axis] - own),
    );
  return fitsCrs ? surface : withoutCrs(surface, file, feedback);
}

export const importSurface = defineTool({
  id: "surface.import",
  title: "Import a surface",
  summary: "Reads a height map from a profilometer, interferometer or atomic force microscope.",
  help: `Reads X3P, SDF, Digital Surf, Zygo MetroPro, Nanosurf and FITS files, rasters, and text: exports of Gwyddion and 4D Technology, x, y, z points on a lattice, and matrices with or without their axes.

The other tools open these files as they are. Import one to choose a channel, or to say what the file does not: its pitch, its units or its code for no-data. The code, pitch, scale factors, units, trim and middle are applied in that order. Units declare what the numbers are in; to convert them, use Transform a surface.`,
  tags: [
    "x3p",
    "sdf",
    "zygo",
    "sur",
    "nid",
    "fits",
    "afm",
    "gwyddion",
    "metrology",
    "pyxsurf",
    "open",
  ],
  imports: { kind: "surface", input: "file" },
  params,
  values: { ...STANDARD_VALUES, format: { label: "Format" }, channels: { label: "Channels" } },
  outputs: { surface: surfaceOutput("Surface") },

  run(given, context) {
    const surface = adjusted(given, context);
    const { format, channels } = given.file.about;
    const whenEmpty = "Check the code for no-data.";
    const result = surfaceResult(context, surface, { values: { format, channels }, whenEmpty });
    const label = [stem(given.file.name), given.channel].filter(Boolean).join(", ");
    return { ...result, outputs: { surface: { path: result.outputs.surface, label } } };
  },

  preview(given) {
    const surface = adjusted(given, silent);
    const { format, channels, header = {} } = given.file.about;
    const fields = Object.entries({ ...(channels && { Channels: channels }), ...header });
    return {
      figures: [
        { label: "Format", value: SURFACE_FORMATS[format] },
        { label: "Samples", value: `${surface.columns} × ${surface.rows}` },
        { label: "Pitch", value: [surface.dx, surface.dy], unit: shownUnit(surface.xyUnit) },
        {
          label: "Unit of the heights",
          value: shownUnit(surface.zUnit) ?? "unknown: see More settings",
        },
        ...fields.slice(0, 20).map(([label, value]) => ({ label, value })),
      ],
      lead: { ...pictureOf(surface, 96), equalScales: true },
    };
  },
});
