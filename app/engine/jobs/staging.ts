// A job writes into a hidden folder, whose files are moved into place only when it has succeeded.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { isWithin } from "../../common/paths.ts";
import { isAlive, renameWithRetries } from "../../project/safe-files.ts";

/** Names the machine too, since a folder on a cluster is shared by several. */
const PREFIX = `.thalweg-staging-${os.hostname().replace(/\W/g, "")}-`;

function remove(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** Clears away what a runner left when it was killed together with its job. */
function sweep(parent: string): void {
  for (const name of fs.readdirSync(parent)) {
    const owner = name.startsWith(PREFIX) && Number.parseInt(name.slice(PREFIX.length));
    if (owner && !isAlive(owner)) remove(path.join(parent, name));
  }
}

interface Replacing {
  overwrite?: boolean;
  inputs: string[];
}

/** A file in the folder for the results is replaced only with `overwrite`, and an input never. */
export function requireFreeName(out: string, name: string, { overwrite, inputs }: Replacing): void {
  if (!fs.existsSync(path.join(out, name))) return;
  const target = fs.realpathSync(path.join(out, name));
  if (inputs.some((input) => fs.existsSync(input) && isWithin(fs.realpathSync(input), target))) {
    throw new Refusal(
      `${target} is an input of this run, and is never replaced. Choose another folder for the results.`,
    );
  }
  if (!overwrite) {
    throw new Refusal(
      `${target} already exists. Choose another folder, or add --overwrite to replace it.`,
    );
  }
}

/** A run marks the folder of pieces as its own with a file that is named like its staging folder. */
const claimOf = (pieces: string, staging: string) => path.join(pieces, path.basename(staging));

/** Refuses if another run on this machine is using the same folder of pieces. */
export function claimPieces(pieces: string, staging: string, out: string): void {
  fs.mkdirSync(pieces, { recursive: true });
  sweep(pieces);
  fs.writeFileSync(claimOf(pieces, staging), "");
  if (fs.readdirSync(pieces).filter((name) => name.startsWith(PREFIX)).length === 1) return;
  releasePieces(pieces, staging);
  throw new Refusal(`Another run is writing to ${out}. Wait for it, or choose another folder.`);
}

export function hasClaimedPieces(pieces: string, staging: string): boolean {
  return fs.existsSync(claimOf(pieces, staging));
}

export function releasePieces(pieces: string, staging: string): void {
  remove(claimOf(pieces, staging));
}

export class Staging {
  readonly root: string;
  readonly outputs: string;
  readonly scratch: string;

  constructor(readonly destination: string) {
    // The nearest folder that exists is on the destination's disk, so a rename can reach it.
    let parent = destination;
    while (!fs.existsSync(parent)) parent = path.dirname(parent);
    if (!fs.statSync(parent).isDirectory()) {
      throw new Refusal(
        `${parent} is a file, where a folder for the results is needed. Choose a folder.`,
      );
    }
    sweep(parent);
    this.root = fs.mkdtempSync(path.join(parent, `${PREFIX}${process.pid}-`));
    this.outputs = path.join(this.root, "outputs");
    this.scratch = path.join(this.root, "scratch");
    fs.mkdirSync(this.outputs);
    fs.mkdirSync(this.scratch);
  }

  commit(replacing: Replacing): void {
    const names = fs.readdirSync(this.outputs);
    if (names.length === 0) return;
    if (!fs.existsSync(this.destination)) {
      fs.mkdirSync(path.dirname(this.destination), { recursive: true });
      renameWithRetries(this.outputs, this.destination);
      return;
    }
    for (const name of names) requireFreeName(this.destination, name, replacing);
    for (const name of names) {
      const [from, to] = [path.join(this.outputs, name), path.join(this.destination, name)];
      // A rename replaces a file in one step, but not a folder.
      if (fs.statSync(to, { throwIfNoEntry: false })?.isDirectory()) {
        renameWithRetries(to, path.join(this.scratch, `replaced-${name}`));
      }
      renameWithRetries(from, to);
    }
  }

  dispose(): void {
    remove(this.root);
  }
}
