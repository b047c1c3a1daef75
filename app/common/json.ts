import type { Json } from "../contract/data.ts";

/** Plain JSON data: NaN and the infinities become `null`, and typed arrays become lists. */
export function toJson<T = Json>(value: unknown): T {
  const plain = (_key: string, item: unknown) =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  return JSON.parse(JSON.stringify(value ?? null, plain)) as T;
}

/** A copy of JSON data with every text in it changed. Keys stay as they are. */
export function mapTexts<T>(value: T, change: (text: string) => unknown): T {
  if (typeof value === "string") return change(value) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapTexts(item, change)) as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, mapTexts(item, change)]);
  return Object.fromEntries(entries) as T;
}

/** The value at a dotted path such as `fit.slope`. */
export function valueAt(values: Json, path: string): Json | undefined {
  return path
    .split(".")
    .reduce<Json | undefined>(
      (value, key) => (value as Record<string, Json> | null)?.[key],
      values,
    );
}

export const isRecord = <Value = Json>(value: unknown): value is Record<string, Value> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
