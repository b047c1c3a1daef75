// Whether an input's coordinate system suits what a tool does with it.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { Crs } from "../../contract/data.ts";
import type { Needs } from "../../contract/param-spec.ts";
import { crsLabel, isGeographic, metresPerUnit, parseCrs } from "../../io/crs/crs.ts";
import { spatialReference } from "../../io/crs/crs.ts";
import { sameMap } from "../../io/crs/vertical.ts";
import { p, type Common } from "../params.ts";
import { opened, type Placed, type Use } from "./input.ts";

/** Not a national Mercator grid, whose scale is fitted to its own latitude. */
function isWorldMercator(crs: Crs): boolean {
  const reference = spatialReference(crs);
  // Asked first, since GDAL throws for a projection that has no PROJ string.
  if (!/^(Popular.*)?Mercator/i.test(reference.getAttrValue("PROJECTION", 0) ?? "")) return false;
  const proj = reference.toProj4();
  const term = (key: string) => new RegExp(`\\+${key}=(\\S+)`).exec(proj)?.[1];
  return Number(term("lat_ts") ?? 0) === 0 && Number(term("k") ?? 1) === 1;
}

/** For the code that opens inputs. A tool declares `needs.map` instead. */
export function checkMap(
  { name, crs }: Placed,
  { map, local, parameter }: Pick<Use, "map" | "local" | "parameter">,
  feedback: Feedback,
  cure = "reproject it to",
): void {
  if (map === undefined || (local && crs === null)) return;
  if (crs === null) {
    return feedback.warn(
      `${name} has no CRS, so its coordinates are used as plain numbers. Declare its CRS if it has one.`,
    );
  }
  if (map === "placed") return;
  if (map !== "measured" && isGeographic(crs)) {
    throw new Refusal(
      `${name} is in degrees (a geographic CRS): ${cure} a projected CRS${map === "metres" ? " in metres" : ""}.`,
      parameter,
    );
  }
  if (map === "metres" && metresPerUnit(crs) !== 1) {
    throw new Refusal(
      `${name} is in ${crsLabel(crs)}, a CRS whose unit is not the metre: ${cure} a CRS in metres.`,
      parameter,
    );
  }
  if (!isWorldMercator(crs)) return;
  feedback.warn(
    `${name} is in Web Mercator or a like projection (${crsLabel(crs)}), which is true to scale only at the equator. ` +
      "At 50° north or south, lengths come out 1.56 times too long, areas and volumes 2.4 times too large, and slopes too gentle. " +
      `For true figures, ${cure} a local CRS, such as its UTM zone.`,
  );
}

/** Refuses two known CRSs that differ. */
export function refuseOtherMap(
  { name, crs }: Pick<Placed, "name" | "crs">,
  other: Pick<Placed, "name" | "crs">,
  { cure = "Reproject", parameter }: { cure?: string; parameter?: string } = {},
): void {
  if (crs === null || other.crs === null || sameMap(crs, other.crs)) return;
  throw new Refusal(
    `${name} is in another CRS (${crsLabel(crs)}) than ${other.name} (${crsLabel(other.crs)}). ${cure} one of them first.`,
    parameter,
  );
}

/** For an input that is used with another and is not transformed. */
export function checkSameMap({ name, crs }: Placed, other: Placed, feedback: Feedback): void {
  refuseOtherMap({ name, crs }, other);
  if ((crs === null) === (other.crs === null)) return;
  const [without, known] = crs === null ? [name, other.name] : [other.name, name];
  feedback.warn(`${without} has no CRS, and is taken to be in that of ${known}.`);
}

/** The CRS in which a tool builds something new. Other inputs may be declared `with` it. */
export const resultCrsInput = <const O extends Common & { needs: Pick<Needs, "map"> }>(
  options: O,
) =>
  opened(p.crs(options), (text, { context, parameter }): Crs => {
    const crs = parseCrs(text);
    checkMap({ name: "The result", crs }, { ...options.needs, parameter }, context, "choose");
    return crs;
  });
