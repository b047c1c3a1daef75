import { Refusal } from "../../common/errors.ts";
import type { Attributes, Field } from "../../contract/geometry.ts";

/** Gives `_2`, `_3`, … to each name that, in any letter case, is `taken` or came earlier. */
export function uniqueNames(names: readonly string[], taken: readonly string[] = []): string[] {
  // The first would not be a key of a plain object.
  const used = new Set(["__proto__", ...taken].map((name) => name.toLowerCase()));
  return names.map((name) => {
    let unique = name;
    for (let i = 2; used.has(unique.toLowerCase()); i++) unique = `${name}_${i}`;
    used.add(unique.toLowerCase());
    return unique;
  });
}

export function withUniqueNames(fields: readonly Field[], taken?: readonly string[]): Field[] {
  const given = fields.map((field, i) => field.name || `field_${i + 1}`);
  return uniqueNames(given, taken).map((name, i) => ({ ...fields[i], name }));
}

/** Fields that a result keeps beside its `own` columns, and a feature's values under their new names. */
export function carriedFields(original: readonly Field[], own: readonly string[]) {
  const fields = withUniqueNames(original, own);
  const valuesOf = (attributes: Attributes = {}): Attributes =>
    Object.fromEntries(fields.map(({ name }, i) => [name, attributes[original[i].name] ?? null]));
  return { fields, valuesOf };
}

export function isNumeric({ type }: Field): boolean {
  return type === "integer" || type === "real";
}

/** The field of this name, or else of this name in other letter case. */
export function findField(
  layer: { name: string; fields: readonly Field[] },
  name: string,
  { numeric = false, parameter }: { numeric?: boolean; parameter?: string } = {},
): Field {
  const list = (fields: readonly Field[]) =>
    fields.map((field) => `"${field.name}"`).join(", ") || "none";
  const field =
    layer.fields.find((field) => field.name === name) ??
    layer.fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
  if (!field) {
    throw new Refusal(
      `${layer.name} has no field "${name}". Choose one of its fields: ${list(layer.fields)}.`,
      parameter,
    );
  }
  if (numeric && !isNumeric(field)) {
    throw new Refusal(
      `The field "${field.name}" of ${layer.name} is not numeric. Choose one that is: ${list(layer.fields.filter(isNumeric))}.`,
      parameter,
    );
  }
  return field;
}
