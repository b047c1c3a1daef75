import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/support.js";

// The same tests run against both hosts. Those of Electron skip where its binary is absent.
export default defineConfig({
  testDir: "tests/e2e",
  globalSetup: "./tests/support/scratch-root.ts",
  workers: 1,
  // The second try only tells a flaky test from a broken one. Both fail the run.
  retries: 1,
  failOnFlakyTests: true,
  timeout: 240_000,
  expect: { timeout: 45_000 },
  reporter: [["dot"]],
  use: {
    actionTimeout: 45_000,
    viewport: { width: 1280, height: 720 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: ["--disable-quic", "--enable-unsafe-swiftshader"],
    },
  },
  projects: [{ name: "web" }, { name: "electron", testIgnore: "stand-in-bridge.spec.ts" }],
});
