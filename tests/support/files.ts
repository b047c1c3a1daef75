import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");

/** Reference data and cases, which are kept beside the checkout and not in it. */
export const SHARED = path.resolve(ROOT, "../shared");
export const hasShared = fs.existsSync(path.join(SHARED, "cases"));

/** The title of a test that reads the reference data, saying so where it has to skip. */
export const needsShared = (title) => (hasShared ? title : `${title} (skipped: no ../shared)`);

/** A new empty folder, inside one that the test runner removes at its end. */
export function scratchFolder() {
  return fs.mkdtempSync(path.join(process.env.THALWEG_TEST_SCRATCH ?? os.tmpdir(), "test-"));
}

/** Writes a file into a scratch folder of its own, and gives its path. */
export function scratchFile(name, content) {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, content);
  return file;
}
