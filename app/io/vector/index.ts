// Vector layers. Features are the plain data of `contract/geometry.ts`, and `math/geometry.ts`
// takes them apart.
export { carriedFields, findField, isNumeric, uniqueNames, withUniqueNames } from "./fields.ts";
export * from "./layer.ts";
export { readPoints, type PointSet, type PointValues } from "./points.ts";
export * from "./write.ts";
