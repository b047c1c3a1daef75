import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";

/** No set-up takes this long, so an older lock names a process whose id has been given out again. */
const LONGEST_MS = 3600_000;

/** @param {string} lock */
function isHeld(lock) {
  try {
    process.kill(Number(fs.readFileSync(lock, "utf8")), 0);
    return Date.now() - fs.statSync(lock).mtimeMs < LONGEST_MS;
  } catch {
    return false;
  }
}

/** @param {string} lock */
function take(lock) {
  try {
    fs.writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === "EEXIST") return false;
    throw error;
  }
}

/**
 * Programs that first use Thalweg at the same time take turns, or each would undo the other's work.
 * @param {string} lock a file, which holds the id of the process whose turn it is
 * @param {() => Promise<void>} work
 */
export async function withLock(lock, work) {
  fs.mkdirSync(path.dirname(lock), { recursive: true });
  for (let tries = 0; !take(lock); tries++) {
    if (tries === 1) console.error(`Waiting for another set-up. If none runs, delete ${lock}.`);
    if (isHeld(lock)) await setTimeout(250);
    else fs.rmSync(lock, { force: true });
  }
  try {
    await work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
