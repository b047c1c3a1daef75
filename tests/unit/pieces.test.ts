import fs from "node:fs";
import { setImmediate as aMoment } from "node:timers/promises";
import { expect, test } from "vitest";
import { silent } from "../../app/common/feedback.ts";
import { runPieces } from "../../app/engine/jobs/pieces.ts";
import { sideBySide } from "../../app/engine/jobs/side-by-side.ts";
import { requireMemory } from "../../app/io/system/memory.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";

const GB = 2 ** 30;

/** Pieces that need so many gigabytes. Gives the share of each that was finished. */
async function shared(needs, machine) {
  const shares = [];
  let [memoryInUse, threadsInUse] = [0, 0];
  const make = async (index, share = machine) => {
    requireMemory(needs[index] * GB, "The piece", "", share.memoryBytes);
    expect((memoryInUse += share.memoryBytes)).toBeLessThanOrEqual(machine.memoryBytes);
    expect((threadsInUse += share.threads)).toBeLessThanOrEqual(machine.threads);
    await aMoment();
    memoryInUse -= share.memoryBytes;
    threadsInUse -= share.threads;
    shares[index] = [share.memoryBytes / GB, share.threads];
  };
  await sideBySide([...needs.keys()], make, machine);
  return shares;
}

test("pieces share the cores and the memory, whichever allows fewer", async () => {
  const needs = Array(8).fill(0.5);
  expect(await shared(needs, { memoryBytes: 16 * GB, threads: 4 })).toEqual(Array(8).fill([4, 1]));
  expect(await shared(needs, { memoryBytes: 2 * GB, threads: 8 })).toEqual(Array(8).fill([1, 4]));
});

test("a piece is refused for memory only if the whole machine has too little", async () => {
  const machine = { memoryBytes: 8 * GB, threads: 4 };
  const shares = await shared([1, 7, 3, 1, 1], machine);
  expect(shares.map(([gigabytes]) => gigabytes)).toEqual([2, 8, 4, 2, 2]);
  await expect(shared([1, 9, 1], machine)).rejects.toThrow("8.00 GB can be used");
});

test("after a failure the pieces under way are finished, and no more are started", async () => {
  const finished = [];
  const make = async (index) => {
    if (index === 0) throw new Error("Crashed.");
    await aMoment();
    finished.push(index);
  };
  const running = sideBySide([0, 1, 2, 3], make, { memoryBytes: 8 * GB, threads: 2 });
  await expect(running).rejects.toThrow("Crashed.");
  expect(finished).toEqual([1]);
});

test("a changed file undoes the piece that watches it, and all pieces if that one leads", async () => {
  const files = ["a", "b", "c"].map((name) => scratchFile(name, name));
  const plan = { key: "k", folder: scratchFolder(), count: 3, firstLeads: true };
  async function run() {
    const made = [];
    const work = async (index, _folder, _feedback, { watch, first }) => {
      made.push(index);
      await watch(files[index]);
      return (first?.summary ?? "") + fs.readFileSync(files[index], "utf8");
    };
    const pieces = await runPieces(plan, undefined, work, silent);
    return [made, pieces.map(({ summary }) => summary).join()];
  }
  expect(await run()).toEqual([[0, 1, 2], "a,ab,ac"]);
  expect(await run()).toEqual([[], "a,ab,ac"]);
  fs.writeFileSync(files[2], "CC");
  expect(await run()).toEqual([[2], "a,ab,aCC"]);
  fs.writeFileSync(files[0], "AA");
  expect(await run()).toEqual([[0, 1, 2], "AA,AAb,AACC"]);
});
