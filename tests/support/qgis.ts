// Debian's QGIS, and our own painter's picture to compare with its.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { decode } from "fast-png";
import { gatherMap } from "../../app/engine/services/map/gather.ts";
import { svgPage } from "../../app/graphics/map/index.ts";
import { paintLayers } from "../../app/graphics/map/layers.ts";
import { LABEL_PIXELS } from "../../app/graphics/map/pen.ts";
import { ROOT, scratchFolder } from "./files.ts";

export const hasQgis = fs.existsSync("/usr/lib/python3/dist-packages/qgis/core");

const [width, height] = [900, 600];

/** The picture is also left beside the project, as `qgis.png`. */
export function openInQgis(file) {
  const picture = path.join(path.dirname(file), "qgis.png");
  const script = path.join(import.meta.dirname, "open-in-qgis.py");
  const home = scratchFolder();
  const { stdout, stderr } = spawnSync("/usr/bin/python3", [script, file, picture, width, height], {
    env: { QT_QPA_PLATFORM: "offscreen", LANG: "C.UTF-8", HOME: home, XDG_RUNTIME_DIR: home },
    encoding: "utf8",
    timeout: 100_000,
  });
  if (!stdout) throw new Error(`QGIS gave no answer: ${stderr}`);
  return { ...JSON.parse(stdout), picture: decode(fs.readFileSync(picture)) };
}

let rasteriser;

/** Without labels, and with one pixel to a pixel of the live map. Gives the PNG file's bytes. */
export async function paintProject({ layers: all, groups, time }, crs, extent) {
  const hidden = groups.filter(({ visible }) => !visible).map(({ id }) => id);
  const layers = all.filter(({ visible, group }) => visible && !hidden.includes(group));
  const size = { width, height };
  const request = { ...size, layers, crs, extent, time, fontSize: LABEL_PIXELS, dpi: 72 };
  const svg = paintLayers(await gatherMap(request), [width, height], LABEL_PIXELS, false);
  const wasm = path.join(ROOT, "node_modules/@resvg/resvg-wasm/index_bg.wasm");
  await (rasteriser ??= initWasm(fs.readFileSync(wasm)));
  const options = { background: "#ffffff", fitTo: { mode: "width", value: width } };
  return new Resvg(svgPage({ ...size, svg }), options).render().asPng();
}

/**
 * Within a rectangle of two pictures, over the pixels that either has painted: their number, and the
 * mean difference of the channel that differs most.
 */
export function differenceIn(a, b, left, top, columns, rows = columns) {
  const colourAt = ({ data, channels, width }, x, y) =>
    [0, 1, 2].map((channel) => data[(y * width + x) * channels + channel]);
  let [painted, sum] = [0, 0];
  for (let y = top; y < top + rows; y++) {
    for (let x = left; x < left + columns; x++) {
      const [first, second] = [colourAt(a, x, y), colourAt(b, x, y)];
      if (Math.min(...first, ...second) === 255) continue;
      painted++;
      sum += Math.max(...first.map((value, i) => Math.abs(value - second[i])));
    }
  }
  return { painted, mean: sum / painted };
}
