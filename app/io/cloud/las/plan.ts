// Settles the version, format, lattice and records of a LAS or LAZ file before any point is written.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { isGeographic } from "../../crs/crs.ts";
import { isStandard, XYZ, type Attribute } from "../attributes.ts";
import type { Bounds } from "../batch.ts";
import type { Cloud } from "../cloud.ts";
import { surveyCloud } from "../survey.ts";
import { scaleOf, type CloudOutputOptions } from "../writer.ts";
import { crsRecordsFor } from "./crs-records.ts";
import { ENCODING, isWaveformRecord, newRecord, type LasRecord } from "./details.ts";
import { headerLengthOf, type LasHeader } from "./header.ts";
import { describeExtraBytes, DESCRIPTOR_BYTES, formatHolding, hasWaveform } from "./layout.ts";
import { LasLayout, leastMinorVersion, NO_EXTRA_BYTES, withExtraAttributes } from "./layout.ts";
import type { Lattice, Triple } from "./layout.ts";
import { lazRecordOf } from "./laz-format.ts";

export interface LasPlan {
  /** Its counts, bounds and positions are still to be filled in. */
  header: LasHeader;
  layout: LasLayout;
  records: LasRecord[];
  waveformPath?: string;
}

const MAX_U16 = 65535;

function defaultScale(cloud: Cloud, bounds: Bounds): Triple {
  if (isGeographic(cloud.crs)) return [1e-7, 1e-7, 0.001];
  const side = Math.max(...[0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]));
  const power = cloud.crs === null && side > 0 ? Math.floor(Math.log10(side) + 1e-12) - 6 : -3;
  const scale = Number(`1e${Math.max(-300, Math.min(power, -3))}`);
  return [scale, scale, scale];
}

export function chooseLattice(
  cloud: Cloud,
  options: CloudOutputOptions,
  feedback: Feedback,
): Lattice {
  const [own, asked] = [cloud.las?.lattice, scaleOf(options)];
  const isFromZero = (axis: number) => axis === 2 && cloud.becomesHeights;
  if (own && !asked && !cloud.las?.mixedLattices) {
    return isFromZero(2) ? { ...own, offset: own.offset.with(2, 0) as Triple } : own;
  }
  const { bounds, points } = surveyCloud(cloud, feedback);
  const scale = asked ?? own?.scale ?? defaultScale(cloud, bounds);
  if (points === 0) return { scale, offset: [0, 0, 0] };
  const offset = scale.map((step, axis) => {
    if (isFromZero(axis)) return 0;
    const [low, high] = [bounds[axis], bounds[axis + 3]];
    const fits = (origin: number) =>
      [low, high].every((end) => Math.abs(Math.round((end - origin) / step)) < 2 ** 31);
    const first = own?.offset[axis] ?? Math.round((low + high) / 2);
    const middle = first + step * Math.round(((low + high) / 2 - first) / step);
    const found = [first, middle].find(fits);
    if (found !== undefined) return found;
    throw new Refusal(
      `The ${XYZ[axis]} of ${cloud.name} runs from ${low} to ${high}, which is too far for LAS in steps of ${step}. ` +
        'Choose a coarser coordinate step ("scale"), or filter out stray points.',
      "scale",
    );
  });
  return { scale, offset: offset as Triple };
}

function chooseVersion(cloud: Cloud, format: number, { version }: CloudOutputOptions): number {
  const least = leastMinorVersion(format);
  if (version === undefined) return Math.max(least, Math.min(cloud.las?.minorVersion ?? 4, 4));
  if (Number(version[2]) >= least) return Number(version[2]);
  throw new Refusal(
    `Point format ${format} needs LAS 1.${least} or later, not version ${version}. Choose that version, or a lower LAS point format ("pointFormat").`,
    "version",
  );
}

function chooseFormat(cloud: Cloud, { pointFormat, version }: CloudOutputOptions): number {
  const names = cloud.attributes.map(({ name }) => name);
  const own = pointFormat ?? cloud.las?.pointFormat;
  if (own !== undefined) return own;
  const legacy = version && version !== "1.4" ? [0, 1, 2, 3, 4, 5] : [];
  return formatHolding(names, [...legacy, 6, 7, 8, 9, 10]);
}

function chooseLayout(cloud: Cloud, format: number, lattice: Lattice): LasLayout {
  const base = cloud.las?.extra ?? NO_EXTRA_BYTES;
  const present = new Set(describeExtraBytes(base).fields.map(({ name }) => name));
  const added = cloud.attributes
    .filter(({ name }) => !isStandard(name) && !present.has(name))
    .map(({ name, type, keepType }): Attribute => ({ name, type: keepType ? type : "f64" }));
  const layout = new LasLayout(format, lattice, withExtraAttributes(base, added));
  if (layout.recordLength > MAX_U16) {
    throw new Refusal(
      `${cloud.name} has more attributes than LAS can hold. Write it as PLY or CSV.`,
    );
  }
  // A descriptor holds only the first 32 letters of a name.
  added.forEach(({ name }, i) => (layout.fields.at(i - added.length)!.name = name));
  return layout;
}

function extraBytesRecords({ extra: { descriptors } }: LasLayout): LasRecord[] {
  const most = MAX_U16 - (MAX_U16 % DESCRIPTOR_BYTES);
  return Array.from({ length: Math.ceil(descriptors.length / most) }, (_, i) =>
    newRecord("LASF_Spec", 4, "Extra bytes", descriptors.subarray(i * most, (i + 1) * most)),
  );
}

/** Before LAS 1.4, only waveform samples may follow the points. */
function suitVersion(records: LasRecord[], minorVersion: number, feedback: Feedback): LasRecord[] {
  if (minorVersion >= 4) return records;
  return records.flatMap((record) => {
    if (!record.extended || isWaveformRecord(record)) return record;
    if (record.data.length <= MAX_U16) return { ...record, extended: false };
    feedback.warn(
      `The record ${record.userId}/${record.recordId} is too long for LAS 1.${minorVersion}, and was left out.`,
    );
    return [];
  });
}

function today(): [number, number] {
  const year = new Date().getUTCFullYear();
  return [Math.floor((Date.now() - Date.UTC(year, 0, 0)) / 86_400_000), year];
}

export function planLas(cloud: Cloud, options: CloudOutputOptions, feedback: Feedback): LasPlan {
  const { las } = cloud;
  const format = chooseFormat(cloud, options);
  const minorVersion = chooseVersion(cloud, format, options);
  const layout = chooseLayout(cloud, format, chooseLattice(cloud, options, feedback));
  const compressed = options.format === "laz";
  if (las?.lostWaveforms) {
    feedback.warn("The waveform samples of several files cannot be joined, and were left out.");
  }
  const others = las?.otherRecords.filter((each) => hasWaveform(format) || !isWaveformRecord(each));
  const records = [
    ...crsRecordsFor(cloud, minorVersion >= 4),
    ...extraBytesRecords(layout),
    ...(others ?? []),
    ...(compressed ? [lazRecordOf(layout)] : []),
  ];
  const waveformPath = hasWaveform(format) ? las?.waveformPath : undefined;
  const { waveformsInside, waveformsBeside, wkt, timeOffset } = ENCODING;
  if (las && las.minorVersion >= 5 && las.globalEncoding & timeOffset) {
    feedback.warn(
      `The GPS times of ${cloud.name} count from an offset that only LAS 1.5 can state. They were written unchanged, so other programs will show wrong dates for them.`,
    );
  }
  const globalEncoding =
    ((las?.globalEncoding ?? 0) & ~(waveformsInside | waveformsBeside | wkt | timeOffset)) |
    (records.some(isWaveformRecord) ? waveformsInside : waveformPath ? waveformsBeside : 0) |
    (minorVersion >= 4 ? wkt : 0);
  const header: LasHeader = {
    ...{ minorVersion, globalEncoding, compressed, pointFormat: format },
    fileSourceId: las?.fileSourceId ?? 0,
    projectId: las?.projectId ?? Buffer.alloc(16),
    systemId: las?.systemId ?? "OTHER",
    created: las?.created ?? today(),
    headerLength: headerLengthOf(minorVersion),
    recordLength: layout.recordLength,
    lattice: layout.lattice,
    ...{ points: 0, bounds: [0, 0, 0, 0, 0, 0], pointsStart: 0, recordCount: 0 },
    ...{ waveformStart: 0, extendedStart: 0, extendedCount: 0 },
  };
  return { header, layout, records: suitVersion(records, minorVersion, feedback), waveformPath };
}
