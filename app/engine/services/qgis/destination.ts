// Where the layers of an export find their files, and what the user is told of them.
import fs from "node:fs";
import path from "node:path";
import { isWithin, stem } from "../../../common/paths.ts";
import { safeFileName } from "../../../project/safe-files.ts";
import type { Destination } from "./exporter.ts";

const plainName = (name: string) => safeFileName(name).replaceAll("_", "-");

export class ExportFolder {
  private readonly folder: string;
  /** Always a new folder: that of an earlier export may have been edited in QGIS. */
  private readonly copies: string;
  private files = 0;
  /** The names of the layers that each note is about. */
  private readonly noted = new Map<string, Set<string>>();

  /** What is written to `staging` is later moved beside `to`. */
  constructor(
    to: string,
    private readonly staging: string,
  ) {
    this.folder = path.dirname(to);
    const name = `${plainName(stem(to))}-data`;
    this.copies = name;
    for (let n = 2; fs.existsSync(path.join(this.folder, this.copies)); n++) {
      this.copies = `${name}-${n}`;
    }
  }

  note(layer: string, text: string): void {
    this.noted.set(text, (this.noted.get(text) ?? new Set<string>()).add(`“${layer}”`));
  }

  get notes(): string[] {
    return [...this.noted].map(([text, layers]) => `${[...layers].join(", ")}: ${text}`);
  }

  /** If `write` fails, its files and notes are dropped. */
  async add<T>(layer: string, write: (destination: Destination) => Promise<T>): Promise<T> {
    const [notes, written]: string[][] = [[], []];
    const link = (file: string) => {
      if (!isWithin(file, this.folder)) {
        notes.push("The data lies outside the QGIS project's folder, and will not move with it.");
      }
      const relative = path.relative(this.folder, file).split(path.sep).join("/");
      // A file on another Windows drive has no relative path.
      return path.isAbsolute(relative) || relative.startsWith("../") ? relative : `./${relative}`;
    };
    const newFile = (ending: string) => {
      notes.push(`QGIS reads a copy, so keep the folder ${this.copies} beside its project.`);
      const name = `${++this.files} ${plainName(layer)}${ending}`;
      fs.mkdirSync(path.join(this.staging, this.copies), { recursive: true });
      written.push(path.join(this.staging, this.copies, name));
      return { path: written.at(-1)!, address: `./${this.copies}/${name}` };
    };
    try {
      const result = await write({ link, newFile, note: (text) => void notes.push(text) });
      for (const text of notes) this.note(layer, text);
      return result;
    } catch (error) {
      for (const file of written) fs.rmSync(file, { force: true });
      throw error;
    }
  }
}
