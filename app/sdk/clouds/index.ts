// What a tool needs to work on point clouds. Reading and writing files is in `app/io/cloud`.
//
//   params: { ...cloudParams({ needs: { map: "projected", heights: "own" } }), ...cloudOutputParams }
//   const { x, y, z } = readColumns(params.cloud, ["x", "y", "z"]);     or, streaming, cloud.batches()
//   saveCloud(params.cloud, params, context, { edit: (batch) => batch.where((i) => …) });
export * from "../inputs/cloud.ts";
export * from "../tiling/mosaic.ts";
export * from "../tiling/plan.ts";
export * from "../tiling/point-values.ts";
export * from "../tiling/run.ts";
export * from "./charts.ts";
export * from "./density.ts";
export * from "./extent.ts";
export * from "./lengths.ts";
export * from "./params.ts";
export * from "./save.ts";
export * from "./shapes.ts";
export * from "./styles.ts";
export * from "./surface-under.ts";
