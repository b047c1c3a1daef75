// Point clouds. `openCloud` gives a `Cloud`, whose `batches` stream columns of doubles, and
// `writeCloud` writes one. For a quick look at a large cloud, read only some of its `blocks`;
// `surveyCloud` says where each one lies.
export { colourDivisor, isStandard, RGB, XYZ, type Attribute } from "./attributes.ts";
export { Batch, flatExtent, gather, joinBounds, rangeOf, type Bounds } from "./batch.ts";
export * from "./cloud.ts";
export { ENCODING } from "./las/details.ts";
export { RECORD_LENGTHS } from "./las/layout.ts";
export { chooseLattice } from "./las/plan.ts";
export * from "./open.ts";
export * from "./recycling.ts";
export * from "./strays.ts";
export * from "./survey.ts";
export * from "./units.ts";
export { UnpackedLaz } from "./unpacked.ts";
export * from "./write.ts";
export type { CloudFormat, CloudOutputOptions, CloudWriter, CreateWriter } from "./writer.ts";
export { crsWithHeights, parseCloudCrs, verticalDatumOf, writePrjBeside } from "./wkt.ts";
