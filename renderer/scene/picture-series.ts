// The same picture once for each output that one of its layers can show.
import { until } from "@vueuse/core";
import { zipSync, type Zippable } from "fflate";
import { effectScope, shallowRef } from "vue";
import { familyOf } from "../layers/family.ts";
import { useShownLayer, type ShownLayer } from "../layers/shown-layer.ts";
import { encodePicture } from "./picture-file.ts";
import type { Page, PaintPage } from "./page.ts";

/** An archive of PNG files, each named and titled after its output. */
export async function paintSeries(
  paint: PaintPage,
  page: Page,
  varied: ShownLayer,
  dpi: number,
): Promise<Blob> {
  const files: Zippable = {};
  for (const fields of familyOf(varied.layer)) {
    const isShown = fields.origin.output === varied.layer.origin!.output;
    const layer = shallowRef(isShown ? varied.layer : { ...varied.layer, ...fields });
    const scope = effectScope(true);
    try {
      const other = scope.run(() =>
        useShownLayer(layer, shallowRef(varied.shown!.crs), () => true),
      )!;
      const isReady = () => other.look && other.progress === undefined;
      await until(() => isReady() || other.problem || other.missing).toBeTruthy();
      if (!other.look) throw new Error(other.problem ?? `The file of ${fields.name} is gone.`);
      const own = { ...page, title: page.title && fields.name };
      const canvas = await paint(own, dpi, other);
      files[`${fields.origin.output}.png`] = await encodePicture(canvas, "png", own, dpi);
    } finally {
      scope.stop();
    }
  }
  return new Blob([zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>]);
}
