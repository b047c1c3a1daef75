// Meshes. A QGIS project names a dataset by its number, and QGIS's reader numbers, splits and derives
// datasets by rules of its own. So it gets a 2dm with just the values that our map shows.
import { meshTimeText, stepsOf } from "../../../common/mesh-times.ts";
import { withUnit } from "../../../common/numbers.ts";
import { SWATCH_LINE } from "../../../graphics/map/marks.ts";
import type { MeshStyle } from "../../../contract/style.ts";
import { ARROW, keySpeedOf } from "../../../graphics/map/mesh-marks.ts";
import { ARROW_SPACING, meshShown, meshStyling } from "../../../graphics/map/mesh-styling.ts";
import { write2dm, writeDat, type StillDataset } from "../../../io/mesh/still.ts";
import { MeshSource } from "../map/mesh-source.ts";
import { sourceOfKind } from "../map/sources.ts";
import { colourShader, endsOf } from "./colours.ts";
import type { Exporter } from "./exporter.ts";
import { channelsOf, tag, textTag } from "./xml.ts";

/** The 2dm's own heights are group 0. */
const [VALUES, ARROWS] = [1, 2];
const MILLIMETRES_PER_PIXEL = 25.4 / 96;

function arrowSettings(keySpeed: number): string {
  const settings = {
    group: ARROWS,
    color: channelsOf(ARROW.colour),
    "line-width": ARROW.size * MILLIMETRES_PER_PIXEL,
    "filter-min": -1,
    "filter-max": -1,
    "user-grid-enabled": 1,
    "user-grid-width": ARROW_SPACING,
    "user-grid-height": ARROW_SPACING,
  };
  const head = { "arrow-head-width-ratio": 0.15, "arrow-head-length-ratio": 0.4 };
  const shaft = tag("shaft-length", { method: "scaled", "scale-factor": SWATCH_LINE / keySpeed });
  return tag("vector-settings", settings, tag("vector-arrow-settings", head, shaft));
}

export const mesh: Exporter<MeshStyle> = {
  async layersOf({ layer, look: readLook, newFile, note }) {
    const look = await readLook();
    const { style, scale, info } = look;
    const { question, label, unit, time, arrows } = meshShown(look);
    const still = (await sourceOfKind(layer.source, MeshSource)).still(question, time);
    const when = stepsOf(info.mesh!).length > 0 ? ` at ${meshTimeText(info.mesh!, time)}` : "";
    note(
      `QGIS gets only “${label}${when}”, on triangles that are wholly wet or dry, with no edges drawn. ` +
        "For other datasets and times, add the model's own file there.",
    );

    const geometry = newFile(".2dm");
    write2dm(geometry.path, still.mesh, still.bed);
    const results: string[] = [];
    function add(name: string, dataset: StillDataset): void {
      // QGIS knows values on faces by this ending.
      const { path, address } = newFile(dataset.location === "face" ? "_els.dat" : ".dat");
      writeDat(path, still.mesh, name + when, dataset);
      results.push(textTag("uri", address));
    }
    const keySpeed = arrows && still.velocity ? keySpeedOf(look) : 0;
    if (still.shown) add(withUnit(label, unit), still.shown);
    if (keySpeed > 0) add("Flow arrows", still.velocity!);

    const statistics = look.statistics.get(meshStyling.colouredBy(style)!)!;
    const coloured = { style, scale, statistics, unit };
    const [min, max] = endsOf(coloured);
    const colours = { group: VALUES, "min-val": min, "max-val": max, opacity: layer.opacity };
    const active = { scalar: still.shown ? VALUES : -1, vector: keySpeed > 0 ? ARROWS : -1 };
    const settings = [
      tag("active-dataset-group", active),
      tag(
        "scalar-settings",
        { ...colours, "interpolation-method": "none" },
        colourShader(coloured, note),
      ),
      keySpeed > 0 ? arrowSettings(keySpeed) : "",
    ];
    const content = [
      tag("extra-datasets", {}, ...results),
      tag("static-active-dataset", { scalar: 0, vector: 0 }),
      tag("temporal", { "temporal-active": 0 }),
      tag("mesh-renderer-settings", {}, ...settings),
    ];
    return [{ type: "mesh", provider: "mdal", address: geometry.address, content }];
  },
};
