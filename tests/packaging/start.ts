// Starts the application that electron-builder has packed, and waits for a sample project, which
// takes the packed engine and its GDAL. It needs Electron's binary, so only the workflow runs it.
import { spawn } from "node:child_process";
import path from "node:path";
import readline from "node:readline";
import { chromium, expect } from "@playwright/test";
import { ROOT, scratchFolder } from "../support/files.ts";

const PROGRAMS = {
  win32: "win-unpacked/Thalweg.exe",
  linux: "linux-unpacked/thalweg",
  darwin: `${process.arch === "arm64" ? "mac-arm64" : "mac"}/Thalweg.app/Contents/MacOS/Thalweg`,
};

async function debuggingAddress(app) {
  for await (const line of readline.createInterface(app.stderr)) {
    console.error(line);
    const address = /DevTools listening on (ws:\S+)/.exec(line)?.[1];
    if (address) return address;
  }
  throw new Error("The packaged application ended at its start.");
}

// Playwright's own launcher needs --inspect, which a fuse of the packed application turns off.
const app = spawn(
  path.join(ROOT, "release/installers", PROGRAMS[process.platform]),
  ["--remote-debugging-port=0", "--sample=river"],
  {
    env: { ...process.env, THALWEG_HOME: scratchFolder() },
    stdio: ["ignore", "inherit", "pipe"],
    timeout: 300_000,
    killSignal: "SIGKILL",
  },
);
try {
  const browser = await chromium.connectOverCDP(await debuggingAddress(app));
  app.stderr.pipe(process.stderr);
  const [context] = browser.contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent("page"));
  await expect(page).toHaveTitle(/^(?!Untitled).+ – Thalweg$/, { timeout: 180_000 });
  console.log(`ok    the packaged application opened "${await page.title()}"`);
} finally {
  app.kill("SIGKILL");
}
