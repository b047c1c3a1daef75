import { defineConfig } from "vitest/config";

export default defineConfig({
  cacheDir: ".cache/vitest",
  test: {
    include: ["tests/{unit,integration,reference}/**/*.test.ts"],
    // gdal-async does not load in worker threads.
    pool: "forks",
    globalSetup: ["tests/support/scratch-root.ts"],
    setupFiles: ["tests/support/seed.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
