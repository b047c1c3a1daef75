import type { Implementation } from "../../../contract/api.ts";
import type { Bulk } from "../../../contract/services/bulk.ts";
import { Cancelled } from "../../../common/errors.ts";
import { pack } from "../../../common/packed.ts";
import type { CloudQuestion, SceneService } from "../../../contract/services/scene.ts";
import map from "../map/index.ts";
import { RasterSource } from "../map/raster-source.ts";
import { sourceOfKind } from "../map/sources.ts";
import { bodyOf } from "./body.ts";
import { pictureOf } from "./cloud-picture.ts";
import { pointsOf } from "./cloud-points.ts";
import { CloudSource } from "./cloud-source.ts";
import { featuresOf } from "./features.ts";
import { sectionOf } from "./section.ts";
import { meshOf } from "./surface-mesh.ts";

const underWay = new Map<string, AbortController>();

/** Gives up what the same asker has asked before. */
async function askCloud<Question extends CloudQuestion, Answer>(
  question: Question,
  answer: (source: CloudSource, question: Question, signal: AbortSignal) => Promise<Answer>,
): Promise<Answer> {
  const { source, asker = crypto.randomUUID() } = question;
  const own = new AbortController();
  underWay.get(asker)?.abort(new Cancelled());
  underWay.set(asker, own);
  try {
    const opened = await sourceOfKind(source, CloudSource);
    return await answer(await opened.begun(), question, own.signal);
  } finally {
    if (underWay.get(asker) === own) underWay.delete(asker);
  }
}

const packed = (value: object): Bulk => ({ type: "application/octet-stream", bytes: pack(value) });

export default {
  describe: map.describe,
  extent: map.extent,
  prepare: map.prepare,
  statistics: map.statistics,
  identify: map.identify,

  picture: async (request) => packed(await askCloud(request, pictureOf)),
  points: async (request) => packed(await askCloud(request, pointsOf)),
  point: async ({ source, index }) => (await sourceOfKind(source, CloudSource)).pointAt(index),
  section: (request) => askCloud(request, sectionOf),

  body: bodyOf,
  async surface(request) {
    return packed(await meshOf(await sourceOfKind(request.source, RasterSource), request));
  },
  features: async (request) => packed(await featuresOf(request)),
} satisfies Implementation<SceneService>;
