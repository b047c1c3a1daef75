// THALWEG_FUZZ=50 makes both runs fifty times as long, with that number as their seed.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  damageTo,
  extraBytesRecord,
  lasBytes,
  lasRecord,
  randomRecords,
} from "../support/clouds.ts";
import { readOrRefused, rewritten } from "../support/clouds.ts";
import { ROOT, scratchFile, scratchFolder } from "../support/files.ts";

const EFFORT = Number(process.env.THALWEG_FUZZ ?? 1);
const PATIENCE = 600_000 * EFFORT;

test.skipIf(process.platform !== "linux")(
  "the LAZ decoder keeps within its bytes under AddressSanitizer (Linux only)",
  () => {
    const program = path.join(scratchFolder(), "laz-fuzz");
    // At a fixed address: GCC 12's sanitizer cannot start under the wide randomisation of newer kernels.
    // Forced inlining is switched off, since it makes the build take several times as long.
    const flags = "-std=c++17 -O0 -g1 -no-pie -fsanitize=address -Dalways_inline=unused";
    const sources = ["tests/integration/laz-fuzz.cc", "native/src/laz/chunk.cc"];
    const options = { cwd: ROOT, encoding: "utf8", timeout: PATIENCE };
    const built = spawnSync(
      "g++",
      [...flags.split(" "), "-Inative/src", "-o", program, ...sources],
      options,
    );
    expect([built.error, built.stderr, built.status]).toEqual([undefined, "", 0]);

    // The search for leaks needs ptrace, which containers forbid.
    const env = { ASAN_OPTIONS: "detect_leaks=0" };
    const run = spawnSync(program, [EFFORT, 300 * EFFORT].map(String), { ...options, env });
    expect([run.error, run.stderr, run.status]).toEqual([undefined, "", 0]);
    const { decoded, noticed } = JSON.parse(run.stdout);
    expect(decoded).toBe(3000 * EFFORT);
    expect(noticed / decoded).toBeGreaterThan(0.3);
  },
  PATIENCE,
);

test.for([
  ["las", 1],
  ["las", 10],
  ["laz", 3],
  ["laz", 10],
])(
  "a damaged %s file of point format %i is read, or refused by name",
  { timeout: PATIENCE },
  async ([ending, format]) => {
    const before = [extraBytesRecord([{ name: "echo", type: 3, scale: 0.5, noData: 7 }])];
    const after = format >= 6 ? [lasRecord("survey", 1, Buffer.from("notes"), true)] : [];
    const plain = lasBytes(randomRecords(format, 60, { extraBytes: 3 }), { before, after });
    const declared = await rewritten(scratchFile("plain.las", plain), `a.${ending}`, {
      crs: "EPSG:2992",
    });
    const [sound, file] = [fs.readFileSync(declared), scratchFile(`damaged.${ending}`, "")];
    const damage = fc.oneof(damageTo(sound, 260), damageTo(sound, sound.readUInt32LE(96) + 8));
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(damage, fc.boolean(), async (bytes, salvage) => {
        fs.writeFileSync(file, bytes);
        outcomes.add(await readOrRefused(file, { salvage }));
      }),
      { numRuns: 500 * EFFORT, seed: EFFORT, unbiased: true },
    );
    expect([...outcomes].sort()).toEqual(["read", "refused"]);
  },
);
