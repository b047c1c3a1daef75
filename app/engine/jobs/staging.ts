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

  /** Files of the same names are replaced only with `overwrite`, and an input never. */
  commit({ overwrite, inputs }: { overwrite?: boolean; inputs: string[] }): void {
    const names = fs.readdirSync(this.outputs);
    if (names.length === 0) return;
    if (!fs.existsSync(this.destination)) {
      fs.mkdirSync(path.dirname(this.destination), { recursive: true });
      renameWithRetries(this.outputs, this.destination);
      return;
    }
    const realInputs = inputs.filter(fs.existsSync).map((input) => fs.realpathSync(input));
    const clashes = names.filter((name) => fs.existsSync(path.join(this.destination, name)));
    for (const name of clashes) {
      const target = fs.realpathSync(path.join(this.destination, name));
      if (realInputs.some((input) => isWithin(input, target))) {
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
    for (const name of names) {
      const [from, to] = [path.join(this.outputs, name), path.join(this.destination, name)];
      // A rename replaces a file in one step, but not a folder.
      if (clashes.includes(name) && fs.statSync(to).isDirectory()) {
        renameWithRetries(to, path.join(this.scratch, `replaced-${name}`));
      }
      renameWithRetries(from, to);
    }
  }

  dispose(): void {
    remove(this.root);
  }
}
