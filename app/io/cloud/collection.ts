// Describes several files as the one cloud that merging them would make.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { verticalDatumOf } from "./wkt.ts";
import { crsLabel, sameCrs } from "../crs/crs.ts";
import { inStandardOrder, isStandard, type Attribute } from "./attributes.ts";
import { hasAttribute, type CloudDescription, type CloudFile } from "./cloud.ts";
import { ENCODING, isWaveformRecord, type LasDetails } from "./las/details.ts";
import { describeExtraBytes, formatHolding, hasTime, isExtended, LasLayout } from "./las/layout.ts";
import { NO_EXTRA_BYTES, sameExtraBytes } from "./las/layout.ts";
import type { Triple } from "./las/layout.ts";
import { unitsOf } from "./units.ts";

/** "a.las has", or "a.las and 3 other files have". */
function theseHave([first, ...others]: readonly CloudFile[]): string {
  if (others.length === 0) return `${first.name} has`;
  return `${first.name} and ${others.length} other file${others.length > 1 ? "s" : ""} have`;
}

/** The file whose CRS they all have or take. */
function commonCrs(files: readonly CloudFile[], feedback: Feedback): CloudFile {
  const [first = files[0], ...others] = files.filter((file) => file.crs !== null);
  const heights = (file: CloudFile) => unitsOf(file).vertical;
  for (const other of others) {
    if (sameCrs(first.crs, other.crs) && heights(first) === heights(other)) continue;
    const [a, b] = [first, other].map(
      (file) => `${file.name} is in ${crsLabel(file.crs)} (heights: ${heights(file)})`,
    );
    throw new Refusal(
      `The files differ in their CRS: ${a}, and ${b}. Bring them into one with Convert (cloud.convert).`,
      "cloud",
    );
  }
  const [stating, ...rest] = files.filter(verticalDatumOf);
  const shifted = rest.find((file) => verticalDatumOf(file) !== verticalDatumOf(stating));
  if (shifted) {
    feedback.warn(
      `The heights of ${stating.name} are on the vertical datum "${verticalDatumOf(stating)}", and those of ${shifted.name} on "${verticalDatumOf(shifted)}". ` +
        "No datum is changed, so the offset between the two shows as a step. Bring both to one datum first.",
    );
  }
  const without = files.filter((file) => file.crs === null);
  if (without.length > 0 && first.crs !== null) {
    feedback.warn(
      `${theseHave(without)} no CRS, so that of the others (${crsLabel(first.crs)}) is used.`,
    );
  }
  return first;
}

function uniteAttributes(files: readonly CloudFile[], feedback: Feedback): Attribute[] {
  const names = new Set(files.flatMap((file) => file.attributes.map(({ name }) => name)));
  const gaps = new Map<string, { who: string; filler: string; absent: string[] }>();
  const united = [...names].map((name): Attribute => {
    const lacking = files.filter((file) => !hasAttribute(file, name));
    if (lacking.length > 0) {
      const [who, filler] = [theseHave(lacking), isStandard(name) ? "0" : "no value"];
      const absent = [...(gaps.get(who + filler)?.absent ?? []), name];
      gaps.set(who + filler, { who, filler, absent });
    }
    const own = files.flatMap((file) => file.attributes.filter((each) => each.name === name));
    const { type } = own[0];
    const plain = (each: Attribute) =>
      each.type === type && (each.scale ?? 1) === 1 && !each.offset && each.noData === undefined;
    const keepsType = own.every(plain) && (lacking.length === 0 || isStandard(name));
    return keepsType ? { name, type, keepType: true } : { name, type: "f64" };
  });
  for (const { who, filler, absent } of gaps.values()) {
    feedback.warn(`${who} no ${absent.join(", ")}, so those points get ${filler} there.`);
  }
  return inStandardOrder(united);
}

function mergeLas(all: LasDetails[], names: string[], feedback: Feedback) {
  const [first] = all;
  const formats = all.some((las) => isExtended(las.pointFormat))
    ? [6, 7, 8, 9, 10]
    : [0, 1, 2, 3, 4, 5];
  const timed = all.filter((las) => hasTime(las.pointFormat));
  const timeTypes = timed.map((las) => las.globalEncoding & ENCODING.standardTime);
  if (new Set(timeTypes).size > 1) {
    feedback.warn(
      "Some files give GPS time within the week, and others as standard time. It is not converted.",
    );
  }
  const sameExtra = all.every((las) => sameExtraBytes(las.extra, first.extra));
  const isOpaque = ({ extra }: LasDetails) => describeExtraBytes(extra).opaque > 0;
  if (!sameExtra && all.some(isOpaque)) {
    feedback.warn(
      "The files differ in their extra bytes, so those that are no named attribute are left out.",
    );
  }
  const lattices = all.map((las) => las.lattice!);
  const finest = (axis: number) =>
    lattices.reduce((least, { scale }) => Math.min(least, Math.abs(scale[axis])), Infinity);
  const hasSamples = (las: LasDetails) =>
    las.waveformPath || las.otherRecords.some(isWaveformRecord);
  return {
    ...first,
    minorVersion: all.reduce((highest, las) => Math.max(highest, las.minorVersion), 0),
    pointFormat: formatHolding(names, formats),
    lattice: { scale: [0, 1, 2].map(finest) as Triple, offset: lattices[0].offset },
    mixedLattices: new Set(lattices.map((lattice) => JSON.stringify(lattice))).size > 1,
    extra: sameExtra ? first.extra : NO_EXTRA_BYTES,
    globalEncoding: (first.globalEncoding & ~ENCODING.standardTime) | (timeTypes[0] ?? 0),
    otherRecords: first.otherRecords.filter((record) => !isWaveformRecord(record)),
    waveformPath: undefined,
    lostWaveforms: all.some(hasSamples),
  };
}

export function describeFiles(
  name: string,
  files: readonly CloudFile[],
  feedback: Feedback,
): CloudDescription {
  const { crs, vertical, las: stating } = commonCrs(files, feedback);
  if (files.length === 1)
    return { name, crs, vertical, attributes: files[0].attributes, las: stating };
  const united = uniteAttributes(files, feedback);
  const details = files.flatMap((file) => file.las ?? []);
  if (details.length < files.length) return { name, crs, vertical, attributes: united };

  const names = united.map((attribute) => attribute.name);
  const las = { ...mergeLas(details, names, feedback), crsRecords: stating!.crsRecords };
  const { fields } = new LasLayout(las.pointFormat, las.lattice, las.extra);
  const others = united.filter((each) => !fields.some((field) => field.name === each.name));
  return { name, crs, vertical, attributes: [...fields, ...others], las };
}
