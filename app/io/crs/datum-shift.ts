// Says which datum transformation PROJ used. gdal-async does not tell, so the registered ones are
// tried in turn, to find the one that moves a position as PROJ did.
import type { Feedback } from "../../common/feedback.ts";
import type { Crs, Point } from "../../contract/data.ts";
import { crsLabel, crsOf, ellipsoidOf, sameCrs, spatialReference } from "./crs.ts";
import { datumStepsAt, type DatumStep } from "./datum-steps.ts";
import { gdal } from "../gdal.ts";

const METRES_PER_DEGREE = 111_320;
const MAX_STEPS = 3;
/** A chain of steps is taken for PROJ's if it ends so near. */
const MATCH_METRES = 0.005;

/** Datums from satellite surveys, such as ETRS89 and WGS 84, lie within a few metres of each other. */
const isGeocentric = (crs: Crs) => Math.abs(ellipsoidOf(crs).semiMajorMetres - 6378137) < 3;

const geographicCrs = (crs: Crs) => crsOf(spatialReference(crs).cloneGeogCS());

function datumCode(crs: Crs | null): string | undefined {
  const reference = crs === null ? undefined : spatialReference(crs);
  const code = reference?.getAuthorityCode("DATUM");
  return code ? `${reference!.getAuthorityName("DATUM")}:${code}` : undefined;
}

/** Degrees from Greenwich, on the CRS's own datum: PROJ shifts nothing towards a nameless one. */
function inDegrees(crs: Crs, position: Point): Point {
  const { semiMajorMetres, flattening } = ellipsoidOf(crs);
  const nameless = `+proj=longlat +a=${semiMajorMetres} +f=${flattening}`;
  const operation = new (gdal().CoordinateTransformation)(
    spatialReference(crs),
    spatialReference(nameless),
  );
  const { x, y } = operation.transformPoint(...position);
  return [x, y];
}

function metresBetween(a: Point, b: Point): number {
  const east = (((a[0] - b[0] + 540) % 360) - 180) * Math.cos((a[1] * Math.PI) / 180);
  return METRES_PER_DEGREE * Math.hypot(east, a[1] - b[1]);
}

/** All ways from one datum to another in exactly so many steps. */
function chainsOf(steps: DatumStep[], from: string, to: string, length: number): DatumStep[][] {
  const firsts = steps.filter((step) => step.from === from && (step.to === to) === (length === 1));
  if (length === 1) return firsts.map((step) => [step]);
  const onward = steps.filter((step) => step.from !== from && step.to !== from);
  return firsts.flatMap((first) =>
    chainsOf(onward, first.to, to, length - 1).map((rest) => [first, ...rest]),
  );
}

const endOf = (chain: DatumStep[], start: Point) =>
  chain.reduce<Point | undefined>((position, step) => position && step.apply(position), start);

/** PROJ too adds up the accuracies of the steps. */
const accuracyOf = (chain: DatumStep[]) =>
  chain.reduce((sum, step) => sum + step.accuracyMetres, 0);

const covers = (chain: DatumStep[]) => chain.every((step) => step.covers);
const inMetres = (metres: number) => `${Number(metres.toPrecision(2))} m`;

interface Finding {
  used?: DatumStep[];
  /** A more accurate chain, which lacks only its grid. */
  better?: DatumStep[];
}

function findChains(from: string, to: string, before: Point, after: Point): Finding {
  const steps = datumStepsAt(before);
  const lacking: DatumStep[][] = [];
  let used: DatumStep[] | undefined;
  for (let length = 1; length <= MAX_STEPS && !used; length++) {
    const chains = chainsOf(steps, from, to, length).sort(
      (a, b) => Number(covers(b)) - Number(covers(a)) || accuracyOf(a) - accuracyOf(b),
    );
    used = chains.find((chain) => {
      const end = endOf(chain, before);
      if (!end && covers(chain) && chain.filter((step) => step.grid).length === 1)
        lacking.push(chain);
      return end && metresBetween(end, after) < MATCH_METRES;
    });
  }
  return { used, better: lacking.find((chain) => !used || accuracyOf(chain) <= accuracyOf(used)) };
}

function gridAdvice(chain: DatumStep[]): string {
  const { grid } = chain.find((step) => step.grid)!;
  const accuracy = accuracyOf(chain);
  return (
    ` The datum grid ${grid}${accuracy < Infinity ? ` (accurate to ${inMetres(accuracy)})` : ""} is not installed, ` +
    "so positions may differ from those of a program that has it. Get it from the national mapping agency, " +
    "and add it with Add a datum grid (geo.add-datum-grid)."
  );
}

/** A position before and after a transformation, each in its own horizontal CRS. */
export interface Moved {
  from: Crs;
  to: Crs;
  before: Point;
  after: Point;
}

/** Notes the transformation and its accuracy, and warns if it is unknown or a grid would do better. */
export function reportDatumShift({ from, to, ...moved }: Moved, feedback: Feedback): void {
  const systems = [from, to].map(geographicCrs);
  const [source, target] = [from, to].map((crs, i) => datumCode(crs) ?? datumCode(systems[i]));
  if (source && target ? source === target : sameCrs(systems[0], systems[1])) return;
  const [before, after] = [inDegrees(from, moved.before), inDegrees(to, moved.after)];
  const { used, better } = source && target ? findChains(source, target, before, after) : {};
  const between = `from ${crsLabel(from)} to ${crsLabel(to)}`;
  const advice = better ? gridAdvice(better) : "";

  if (used) {
    const names = used.flatMap(({ name }) => (name ? `“${name}”` : [])).join(" and ");
    if (!names) return;
    const accuracy = accuracyOf(used);
    const stated =
      accuracy < Infinity ? `accurate to ${inMetres(accuracy)}` : "of unknown accuracy";
    const text = `The datum was changed ${between} by ${names}, ${stated}.`;
    if (better && ![from, to].every(isGeocentric)) feedback.warn(text + advice);
    else feedback.note?.(text);
  } else if (metresBetween(before, after) > 0.001) {
    const isStated = [from, to].some((crs) => /TOWGS84|nadgrids/i.test(crs));
    const how = isStated
      ? "the shift that the CRS itself states"
      : "a transformation of PROJ's choice";
    const text = `The datum was changed ${between} by ${how}, of unknown accuracy.`;
    if (isStated) feedback.note?.(text);
    else feedback.warn(`${text} Check the result against a known point.${advice}`);
  } else if ([from, to].every(isGeocentric)) {
    feedback.note?.(`No datum shift was applied ${between}: the two datums are taken to be one.`);
  } else {
    feedback.warn(
      `No datum shift ${between} is known for this place, so a ballpark one was used and positions ` +
        `may be off by hundreds of metres. Check the result against a known point.${advice}`,
    );
  }
}
