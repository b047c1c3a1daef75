import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";

const ROOT = path.resolve(import.meta.dirname, "../..");

/** The compiler's flags for Windows, from a gyp that can call no program but Node. */
function flagsForWindows(): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-gyp-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.symlinkSync(process.execPath, path.join(folder, "node"));
  // What matters of the defaults that node-gyp and Node give on Windows.
  const defaults = path.join(folder, "defaults.gypi");
  const target = { type: "loadable_module", defines: ["_HAS_EXCEPTIONS=0"] };
  fs.writeFileSync(defaults, JSON.stringify({ target_defaults: target }));
  const python = execFileSync("python3", ["-c", "import sys; print(sys.executable)"]);
  const { status, stderr } = spawnSync(
    String(python).trim(),
    [
      ...["-B", path.join(ROOT, "node_modules/node-gyp/gyp/gyp_main.py"), "binding.gyp"],
      ...["-fmake", "-DOS=win", `-I${defaults}`, "--depth=.", `--generator-output=${folder}`],
    ],
    { cwd: path.join(ROOT, "native"), env: { PATH: folder }, encoding: "utf8" },
  );
  expect(status, stderr).toBe(0);
  return fs.readFileSync(path.join(folder, "thalweg.target.mk"), "utf8");
}

test.runIf(process.platform === "linux")("the addon can be configured for Windows", () => {
  const flags = flagsForWindows();
  expect(flags).toContain("src/addon.o");
  expect([...new Set(flags.match(/_HAS_EXCEPTIONS=./g))]).toEqual(["_HAS_EXCEPTIONS=1"]);
});
