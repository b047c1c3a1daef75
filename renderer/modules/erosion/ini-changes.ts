// Checks a dialog's changes to an ini, whose own syntax would let more through than a field does.
import { readNumber, valueProblem } from "../../../app/common/form-values.ts";
import type { Params } from "../../../app/contract/param-spec.ts";
import type { IniForm, IniGroup } from "../../../app/modules/erosion/shared/ini-form.ts";

/** What is wrong with the first wrong change, whether or not its field is in sight. */
export function changeProblem(groups: IniGroup[], changes: Params): string | undefined {
  for (const [key, value] of Object.entries(changes)) {
    const [, prefix, field = key] = /^(.+) \d+\/(.+)$/.exec(key) ?? [];
    const spec = groups.find(
      ({ numbered, fields }) => numbered?.prefix === prefix && field in fields,
    )?.fields[field];
    const problem = spec && spec.kind !== "input" && value !== "" && valueProblem(spec, value);
    if (problem) return problem;
  }
  return undefined;
}

/** The changes as the model reads them, but for a number that could be read in two ways. */
export function tidyChanges({ given, changes }: Pick<IniForm, "given" | "changes">): Params {
  const doubtful = Object.entries(given).filter(
    ([key, value]) =>
      typeof changes[key] === "number" && typeof readNumber(String(value)) === "string",
  );
  return { ...changes, ...Object.fromEntries(doubtful) };
}
