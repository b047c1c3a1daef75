// What an expression's editor learns from the dialog's inputs.
import { computed } from "vue";
import { nameInExpression, textInExpression } from "../../../app/common/expression-words.ts";
import { isRecord } from "../../../app/common/json.ts";
import { counted, formatNumber } from "../../../app/common/numbers.ts";
import type { Json } from "../../../app/contract/data.ts";
import type { ExpressionSpec } from "../../../app/contract/param-spec.ts";
import { describeSource } from "../../layers/source-info.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import type { Form } from "../form.ts";
import { useInputInfo } from "../input-info.ts";

const PAUSE_MS = 500;

/** A raster's name, and then each of its several bands: by its name if that is its own. */
async function bandsOf([key, path]: [string, Json]): Promise<string[]> {
  const name = nameInExpression(key);
  const info = await describeSource({ kind: "raster", path: String(path) }).catch(() => undefined);
  const bands = info?.raster?.bands ?? [];
  const selectors = bands.map((band, i) =>
    band && bands.indexOf(band) === bands.lastIndexOf(band) ? textInExpression(band) : i + 1,
  );
  return [name, ...(bands.length > 1 ? selectors.map((each) => `${name}[${each}]`) : [])];
}

/** As they are written in an expression. */
export function useOfferedNames(form: Form, { over, of }: ExpressionSpec) {
  if (over !== "cells") {
    const { info } = useInputInfo(form, () => of);
    return computed(() => info.value?.fields?.map(({ name }) => nameInExpression(name)) ?? []);
  }
  const { value } = useAnswer(
    () => form.values.value[of!],
    (rasters) => Promise.all(Object.entries(isRecord(rasters) ? rasters : {}).map(bandsOf)),
  );
  return computed(() => value.value?.flat() ?? []);
}

/** How many points pass a cloud's filter, which many tools share. Other expressions are in their tool's preview. */
export function useFilterPreview(
  form: Form,
  { over, of }: ExpressionSpec,
  text: () => Json | undefined,
) {
  function question() {
    const filter = String(text() ?? "").trim();
    const source = over === "points" && filter && form.sourceOf(of ?? form.inputNames.value[0]);
    return source ? { source, filter } : undefined;
  }
  const { value, problem } = useAnswer(question, api.data.previewFilter, PAUSE_MS);
  return computed(() => {
    if (!value.value) return problem.value;
    const { passing, tried, total } = value.value;
    return `Keeps ${formatNumber(passing)} of the ${tried < total ? "first " : ""}${counted(tried, "point")}.`;
  });
}
