import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Global set-up: one folder for all that tests write, also in place of the user's own data. */
export default function scratchRoot() {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-")));
  process.env.THALWEG_TEST_SCRATCH = root;
  process.env.THALWEG_HOME = path.join(root, "home");
  return () => fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
