export * from "./align.ts";
export * from "./cell-types.ts";
export * from "./cells.ts";
export * from "./read.ts";
export * from "./summary.ts";
export * from "./warp.ts";
export * from "./write.ts";
