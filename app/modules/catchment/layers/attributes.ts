// The attributes that a model takes from the fields of its vector layers.
import type { NumberSpec } from "../../../contract/param-spec.ts";
import { p, type Param } from "../../../sdk/params.ts";
import { describeNumber } from "../../../common/validate.ts";

export interface Attribute<Value = unknown> {
  label: string;
  /** The names that pywatemsedem gives its field, which are accepted besides its own. */
  aliases: readonly string[];
  /** What it may hold, for help and refusals. */
  expects: string;
  /** Undefined for a value that it may not hold. Text comes trimmed and in lower case. */
  parse(text: string): Value | undefined;
}

export type AttributeSet = Record<string, Attribute>;

/** An absent field or an empty value is undefined. */
export type ValuesOf<Set extends AttributeSet> = {
  [Name in keyof Set]?: Set[Name] extends Attribute<infer Value> ? Value : never;
};

export function numeric(
  label: string,
  range: Omit<NumberSpec, "kind">,
  ...aliases: string[]
): Attribute<number> & { range: typeof range } {
  const { min = -Infinity, above = -Infinity, max = Infinity, integer, unit } = range;
  return {
    label,
    aliases,
    range,
    expects: `${describeNumber(range)}${unit ? ` (${unit})` : ""}`,
    parse(text) {
      const value = Number(text.replace(",", "."));
      const isOfKind = integer ? Number.isInteger(value) : Number.isFinite(value);
      return isOfKind && value >= min && value > above && value <= max ? value : undefined;
    },
  };
}

/** @param others further spellings, each with the word that it stands for */
export function oneOf<const Word extends string>(
  label: string,
  words: readonly Word[],
  others: Record<string, NoInfer<Word>> = {},
  ...aliases: string[]
): Attribute<Word> {
  const meanings = new Map([
    ...words.map((word) => [word, word] as const),
    ...Object.entries(others),
  ]);
  const expects = `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
  return { label, aliases, expects, parse: (text) => meanings.get(text) };
}

const TRUTHS = new Map(Object.entries({ 0: 0, 1: 1, false: 0, true: 1, no: 0, yes: 1 }));

export function flag(label: string, ...aliases: string[]): Attribute<number> {
  return { label, aliases, expects: "0 or 1", parse: (text) => TRUTHS.get(text) };
}

export const FRACTION = { min: 0, max: 1 };

/** The largest that a 32-bit map of numbers can hold. */
export const NUMBER = {
  ...numeric("Number", { integer: true, min: 1, max: 2 ** 31 - 1 }),
  expects: "a whole number from 1 to two billion",
};

/** By layer, and then by attribute: the field to read in place of the one of that name. */
export type FieldChoices = Record<string, Record<string, string | undefined> | undefined>;

/** The parameter `fields`, for layers that have these attributes. */
export function fieldsParam(layers: Record<string, { label: string; attributes: AttributeSet }>) {
  const described = Object.entries(layers).filter(
    ([, { attributes }]) => Object.keys(attributes).length > 0,
  );
  const choices = described.map(([of, { label, attributes }]) => {
    const fields = Object.entries(attributes).map(([name, attribute]) => {
      const help = `Holds ${attribute.expects}. Usually named ${name}.`;
      const usual = [name, ...attribute.aliases];
      return [name, p.field({ label: attribute.label, help, of, optional: true, usual })];
    });
    return [of, p.object(Object.fromEntries(fields), { label, optional: true })];
  });
  return p.object(Object.fromEntries(choices), {
    label: "Fields of the layers",
    help: 'Fields with other names than the usual ones, such as {"parcels": {"c": "my_c"}}.',
    editor: "chosen-fields",
    optional: true,
    advanced: true,
  }) as Param<FieldChoices, "optional">;
}
