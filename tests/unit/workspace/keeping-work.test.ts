import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { newDraft } from "../../../app/project/projects.ts";
import { listRecoveries, readRecovery, writeRecovery } from "../../../app/project/recovery.ts";
import { writeAtomically } from "../../../app/project/safe-files.ts";
import { userFolder } from "../../../app/project/user-folder.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";

beforeEach(() => void vi.stubEnv("THALWEG_HOME", scratchFolder()));

test("work from before a restart is offered, though another program now has its process id", () => {
  const draft = newDraft("Site");
  const file = path.join(userFolder("recovery"), `${draft.file.recoveryId}.json`);
  const keptAt = (time) =>
    fs.writeFileSync(
      file,
      JSON.stringify({ ...draft, pid: process.ppid, savedAt: new Date(time) }),
    );
  keptAt(Date.now());
  expect(listRecoveries()).toHaveLength(0);
  keptAt(Date.now() - 1000 * (os.uptime() + 60));
  expect(listRecoveries()).toHaveLength(1);
});

test("a recovery copy is never replaced by one that could not be opened", () => {
  const draft = newDraft("Site");
  writeRecovery(draft);
  const view = { centre: [0, 0], resolution: NaN };
  expect(() => writeRecovery({ ...draft, project: { ...draft.project, view } })).toThrow();
  expect(readRecovery(draft.file.recoveryId)).toEqual(draft);
});

test.skipIf(process.platform === "win32")("a saved file keeps its permissions", () => {
  const file = scratchFile("site.thalweg", "old");
  for (const mode of [0o600, 0o664]) {
    fs.chmodSync(file, mode);
    writeAtomically(file, "new");
    expect(fs.statSync(file).mode & 0o777).toBe(mode);
  }
});

test("a read-only file is not saved over", () => {
  const file = scratchFile("site.thalweg", "old");
  fs.chmodSync(file, 0o444);
  expect(() => writeAtomically(file, "new")).toThrow(/read-only/);
  expect(fs.readFileSync(file, "utf8")).toBe("old");
});
