/** What each part of the build is made from, and where it goes. */
export const BUILD_PARTS = {
  engine: { sources: ["package.json", "app", "main", "native", "resources"], output: "out/node" },
  window: {
    sources: ["package.json", "app", "main/electron", "renderer", "electron.vite.config.ts"],
    output: "out/renderer",
  },
  types: { sources: ["package.json", "app"], output: "out/types" },
  samples: {
    sources: ["package.json", "app", "native", "resources", "scripts/sample-picture.ts"],
    output: "out/samples",
  },
};

/** The parts that need neither GDAL nor the addon, and so can be built before them. */
export const BUNDLES = /** @type {const} */ (["engine", "window", "types"]);
