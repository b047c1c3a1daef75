// Clouds, which QGIS reads through PDAL.
import { stem } from "../../../common/paths.ts";
import { OWN_COLOUR } from "../../../contract/services/scene.ts";
import type { CloudStyle } from "../../../contract/style.ts";
import { unitOfAttribute } from "../../../graphics/cloud-attributes.ts";
import type { Look } from "../../../graphics/map/look.ts";
import { colourDivisor, RGB, writeCloud } from "../../../io/cloud/index.ts";
import { sourceOfKind } from "../map/sources.ts";
import { CloudSource } from "../scene/cloud-source.ts";
import { colourShader, endsOf, numberCategories } from "./colours.ts";
import type { Destination, Exporter } from "./exporter.ts";
import { channelsOf, POINTS_PER_PIXEL, tag, textTag } from "./xml.ts";

/** PDAL's names. Extra attributes keep their own. */
const NAMES = new Map(
  Object.entries({
    x: "X",
    y: "Y",
    z: "Z",
    red: "Red",
    green: "Green",
    blue: "Blue",
    nir: "Infrared",
    intensity: "Intensity",
    classification: "Classification",
    return_number: "ReturnNumber",
    number_of_returns: "NumberOfReturns",
    scan_direction: "ScanDirectionFlag",
    edge_of_flight_line: "EdgeOfFlightLine",
    scan_angle: "ScanAngleRank",
    user_data: "UserData",
    point_source_id: "PointSourceId",
    gps_time: "GpsTime",
  }),
);

const DEFAULT_PIXELS = 3;

/** @param full the stored value of a colour at its brightest */
function rendererOf(look: Look<CloudStyle>, full: number, { note }: Destination): string {
  const { style, scale, info, statistics } = look;
  const name = style.attribute!;
  const pointSize = (style.size ?? DEFAULT_PIXELS) * POINTS_PER_PIXEL;
  const shared = { pointSize, pointSizeUnit: "Point" };
  if (name === OWN_COLOUR) {
    const stretches = RGB.map((channel) =>
      tag(
        `${channel}ContrastEnhancement`,
        {},
        textTag("minValue", 0),
        textTag("maxValue", full),
        textTag("algorithm", "StretchToMinimumMaximum"),
      ),
    );
    const channels = { red: "Red", green: "Green", blue: "Blue" };
    return tag("renderer", { type: "rgb", ...shared, ...channels }, ...stretches);
  }
  const attribute = NAMES.get(name) ?? name;
  if (!NAMES.has(name)) note(`Older versions of QGIS may not find the attribute “${name}”.`);
  const unit = style.unit ?? unitOfAttribute(info, name);
  const coloured = { style, scale, unit, statistics: statistics.get(name)! };
  if (style.scale.type === "categories" && name === "classification") {
    const categories = numberCategories(coloured, note).map(({ value, colour, label }) =>
      tag("category", { value, label, color: channelsOf(colour), render: "true" }),
    );
    const list = tag("categories", {}, ...categories);
    return tag("renderer", { type: "classified", ...shared, attribute }, list);
  }
  const [min, max] = endsOf(coloured);
  const settings = { type: "ramp", ...shared, attribute, min, max };
  return tag("renderer", settings, colourShader(coloured, note));
}

export const cloud: Exporter<CloudStyle> = {
  async layersOf(job) {
    const { source, opacity } = job.layer;
    const look = await job.look();
    const opened = await sourceOfKind(source, CloudSource);
    job.note("Point clouds need a QGIS with PDAL, as on Windows and macOS. Debian's has none.");
    const styled = (part: string, address: string, full: number) => ({
      part,
      type: "point-cloud" as const,
      provider: "pdal",
      address,
      content: [rendererOf(look, full, job), textTag("layerOpacity", opacity)],
    });
    const { files } = opened.cloud;
    if (files.every(({ las }) => las?.stored)) {
      const full = 255 * colourDivisor(opened.store.brightest);
      // A layer of QGIS is one file.
      return files.map(({ path, crs }) => ({ ...styled(stem(path), job.link(path), full), crs }));
    }
    const { path, address } = job.newFile(".laz");
    writeCloud(path, opened.cloud, { format: "laz" });
    return [styled("points", address, 65535)];
  },
};
