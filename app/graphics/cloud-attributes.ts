// The attributes of a cloud's points, in a user's words.
import { CLASSES } from "./cloud-classes.ts";
import { fieldInWords } from "./field-words.ts";
import { withUnit } from "../common/numbers.ts";
import type { Hit, SourceInfo } from "../contract/services/map.ts";
import { OWN_COLOUR } from "../contract/services/scene.ts";
import type { CloudStyle } from "../contract/style.ts";

/** Those that are most often coloured by, in the order in which they are offered. */
const LABELS = new Map([
  ["z", "Height"],
  ["classification", "Class"],
  ["intensity", "Intensity"],
  [OWN_COLOUR, "True colour"],
  ["return_number", "Return number"],
  ["number_of_returns", "Returns"],
  ["scan_angle", "Scan angle"],
  ["point_source_id", "Flight line"],
  ["gps_time", "GPS time"],
]);
/** Flags and spare fields, which a point's card names only where they are set. */
const RARELY_SET =
  /^(scan_direction|edge_of_flight_line|synthetic|key_point|withheld|overlap|scanner_channel|user_data|point_source_id|scan_angle|gps_time|wave_.*)$/;

export const attributeLabel = (name: string) => LABELS.get(name) ?? name;

/** For a legend. Lists keep the names that a filter takes. */
export function attributeCaption(name: string, unit?: string): string {
  return LABELS.has(name) ? withUnit(attributeLabel(name), unit) : fieldInWords(name, unit);
}

export function attributeOptions({ fields = [] }: SourceInfo): { value: string; label: string }[] {
  const names = fields.map(({ name }) => name);
  if (["red", "green", "blue"].every((name) => names.includes(name))) names.push(OWN_COLOUR);
  const common = [...LABELS.keys()].filter((name) => names.includes(name));
  const own = names.filter((name) => !RARELY_SET.test(name) && name !== "x" && name !== "y");
  const ordered = new Set([...common, ...own, ...names]);
  return [...ordered].map((value) => ({ value, label: attributeLabel(value) }));
}

export function unitOfAttribute(info: SourceInfo, name: string): string | undefined {
  return name === "z" ? info.heightUnit : name === "scan_angle" ? "°" : undefined;
}

/** The change of style that shows another attribute, to which the old scale and unit do not apply. */
export function toAttribute(attribute: string): Partial<CloudStyle> {
  return { attribute, scale: undefined, unit: undefined };
}

/** Without the noise of binary fractions, which a scale and an offset leave in the last digits. */
export const storedNumber = (value: number) => Number(value.toPrecision(14));

export function pointLines(info: SourceInfo, values: Hit["values"]): string[][] {
  return values.flatMap(([variable, value]) => {
    const name = String(variable);
    if (value === 0 && RARELY_SET.test(name)) return [];
    const label = name === "z" ? name : attributeLabel(name);
    if (typeof value !== "number") return [[label, value ?? "–"]];
    const named = name === "classification" && CLASSES.find((each) => each.value === value);
    const after = named ? `(${named.label})` : (unitOfAttribute(info, name) ?? "");
    return [[label, `${storedNumber(value)} ${after}`.trim()]];
  });
}
