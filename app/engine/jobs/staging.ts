// A job writes into a hidden folder, whose files are moved into place only when it has succeeded.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { replaceFiles, replaces } from "../../project/replace-files.ts";
import { renameWithRetries } from "../../project/safe-files.ts";
import {
  isTemporaryName,
  makeTemporaryFolder,
  removeFolder,
  sweepTemporaryFolders,
} from "../../project/temporary-folders.ts";

interface Replacing {
  overwrite?: boolean;
  inputs: string[];
}

/** A file in the folder for the results is replaced only with `overwrite`, and an input never. */
export function requireFreeName(out: string, name: string, { overwrite, inputs }: Replacing): void {
  const target = path.join(out, name);
  if (!fs.existsSync(target)) return;
  if (inputs.some((input) => replaces(target, input))) {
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
  sweepTemporaryFolders(pieces);
  fs.writeFileSync(claimOf(pieces, staging), "");
  if (fs.readdirSync(pieces).filter(isTemporaryName).length === 1) return;
  releasePieces(pieces, staging);
  throw new Refusal(`Another run is writing to ${out}. Wait for it, or choose another folder.`);
}

export function hasClaimedPieces(pieces: string, staging: string): boolean {
  return fs.existsSync(claimOf(pieces, staging));
}

export function releasePieces(pieces: string, staging: string): void {
  removeFolder(claimOf(pieces, staging));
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
    // A killed run worked beside the destination, if that did not exist yet.
    if (parent === destination) sweepTemporaryFolders(path.dirname(parent));
    this.root = makeTemporaryFolder(parent);
    this.outputs = path.join(this.root, "outputs");
    this.scratch = path.join(this.root, "scratch");
    fs.mkdirSync(this.outputs);
    fs.mkdirSync(this.scratch);
  }

  /** Gives the names of what it moved. */
  commit(replacing: Replacing): string[] {
    const names = fs.readdirSync(this.outputs);
    if (names.length === 0) return names;
    if (!fs.existsSync(this.destination)) {
      fs.mkdirSync(path.dirname(this.destination), { recursive: true });
      renameWithRetries(this.outputs, this.destination);
      return names;
    }
    for (const name of names) requireFreeName(this.destination, name, replacing);
    replaceFiles(this.outputs, this.destination);
    return names;
  }

  dispose(): void {
    removeFolder(this.root);
  }
}
