// The layers of a map as SVG: pictures for rasters and clouds, and paths and text for the rest.
import { encode as encodePng } from "fast-png";
import { partsOf } from "../../common/view-shapes.ts";
import type { Point } from "../../contract/data.ts";
import { paintFootprints } from "./cloud-marks.ts";
import { Labeller } from "./labels.ts";
import { pixelSize, placer, type MapData } from "./map-data.ts";
import { Marker } from "./marker.ts";
import { paintMark } from "./marks.ts";
import { paintStationTicks } from "./station-ticks.ts";
import { paintMeshMarks } from "./mesh-marks.ts";
import { shapesAt, surveyOf } from "./survey.ts";
import { SvgPen } from "./svg-pen.ts";
import { element } from "./svg.ts";

function pngAddress({ buffer }: Uint8ClampedArray, { columns, rows }: MapData): string {
  const png = encodePng({ data: new Uint8Array(buffer), width: columns, height: rows });
  let bytes = "";
  for (let at = 0; at < png.length; at += 8192) {
    bytes += String.fromCharCode(...png.subarray(at, at + 8192));
  }
  return `data:image/png;base64,${btoa(bytes)}`;
}

/** Fills a rectangle of this size, in points. Labels lie over all layers, and are never cut. */
export function paintLayers(
  map: MapData,
  [width, height]: Point,
  fontSize: number,
  labels = true,
): string {
  const pixel = pixelSize(fontSize);
  const size: Point = [width / pixel, height / pixel];
  const [pen, lettering] = [new SvgPen(pixel), new SvgPen(pixel)];
  const labeller = new Labeller(lettering, [0, 0, ...size], true);

  const painted = surveyOf(map).seen.map(({ layer, pixels, features }) => {
    if (layer.kind === "cloud") {
      paintFootprints(pen, labeller, layer.picture, placer(map.extent, size));
    } else if (layer.kind === "mesh") {
      paintMeshMarks(pen, layer.look, layer.picture, size[0] / map.columns);
    } else if (layer.kind === "vector") {
      const [shapes, marker] = [shapesAt(map, layer, size), new Marker(layer.look)];
      const { labelField } = layer.look.style;
      for (const part of partsOf(shapes)) {
        const mark = marker.markOf(part, shapes);
        paintMark(pen, mark, part.paths);
        if (labelField === undefined || labeller.isFull || !features!.has(part.feature)) continue;
        labeller.add(part, shapes.values[labelField][part.feature], mark.size);
      }
      paintStationTicks(pen, labeller, marker, shapes);
    }
    const picture = pixels
      ? element("image", {
          width,
          height,
          preserveAspectRatio: "none",
          "xlink:href": pngAddress(pixels, map),
        })
      : "";
    const opacity = layer.opacity < 1 ? layer.opacity : undefined;
    return element("g", { opacity }, picture + pen.take());
  });

  const content = painted.reverse().join("") + (labels ? lettering.take() : "");
  // Maps on one page that come to share an id also share the size, which is all that it stands for.
  const id = `frame-${Math.round(100 * width)}-${Math.round(100 * height)}-${content.length}`;
  return (
    element("clipPath", { id }, element("rect", { width, height })) +
    element("g", { "clip-path": `url(#${id})` }, content)
  );
}
