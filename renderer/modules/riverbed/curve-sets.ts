// Changing a set of membership curves, and keeping it in a file.
import type { Json, Point } from "../../../app/contract/data.ts";
import { baseName } from "../../../app/common/paths.ts";
import { Refusal } from "../../../app/common/errors.ts";
import { fitsSpec } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { CurveKey, Memberships } from "../../../app/modules/riverbed/shared/memberships.ts";
import type { Params, ParamSpec } from "../../../app/contract/param-spec.ts";
import { chooseFiles, readJson, saveFile } from "../../platform/files.ts";

const within = (value: number, least: number, most: number) =>
  Math.min(most, Math.max(least, value));
const rounded = (value: number) => Number(value.toPrecision(3));

/** A curve with one of its points dragged, as near to `point` as a curve allows. */
export function withHandleAt(
  memberships: Memberships,
  key: CurveKey,
  handle: number,
  [x, mu]: Point,
): Json {
  if (key === "moderate") {
    const [mean, spread] = memberships.moderate;
    return handle === 0 ? [rounded(x), spread] : [mean, rounded(Math.max(0.005, x - mean))];
  }
  return memberships[key].with(handle, [rounded(x), Number(within(mu, 0.01, 0.99).toFixed(2))]);
}

/** The file is also a parameter file for the command line. */
export function saveCurves(memberships: Memberships): Promise<unknown> {
  return saveFile("Save the curves", "Membership curves.json", () =>
    JSON.stringify({ memberships }, null, 2),
  );
}

/** From saved curves, or from the dialog's saved settings. Undefined if the user gave up. */
export async function loadCurves(spec: ParamSpec): Promise<Params | undefined> {
  const [path] = await chooseFiles({ title: "Load curves", mode: "file", extensions: ["json"] });
  if (!path) return undefined;
  const content = await readJson(path);
  const curves = isRecord(content) ? content.memberships : undefined;
  if (isRecord(curves) && fitsSpec(spec, curves)) return curves;
  throw new Refusal(
    `${baseName(path)} does not hold membership curves. Choose a file that was saved from this window.`,
  );
}
