// Finds all the files that a project needs.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import { counted, listed } from "../../../common/numbers.ts";
import {
  baseName,
  extensionOf,
  isRunRecordName,
  isSamePath,
  isWithin,
} from "../../../common/paths.ts";
import type { Run } from "../../../contract/project.ts";
import type { OpenProject } from "../../../contract/services/host.ts";
import { companionEndings, mayOwnHeader } from "../../../io/system/companions.ts";
import { requireFile } from "../../../io/system/files.ts";
import { filesOfInput } from "../../../project/fingerprint.ts";
import { filesOfWorkflow, pathsOf } from "../../../project/project-file.ts";
import { ownFolders } from "../../../project/projects.ts";
import type { Contents } from "./layout.ts";
import { namedByTable, referencesOf, tableReferences, type References } from "./references.ts";

/** What GDAL and SQLite add to a file's whole name. */
const SUFFIXES = [".aux.xml", ".xml", ".ovr", ".msk", ".hdr", "-wal"];

const statOf = (file: string) => fs.statSync(file, { throwIfNoEntry: false });

function commonFolder(folder: string, file: string): string | undefined {
  if (isWithin(file, folder)) return folder;
  return path.dirname(folder) === folder ? undefined : commonFolder(path.dirname(folder), file);
}

export class ProjectContents implements Contents {
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
  readonly wholeFolders = new Set<string>();
  readonly results: string[];
  readonly trees: string[] = [];
  /** By the file that holds them. */
  readonly references = new Map<string, References>();
  /** Files that a table looks for from its own folder. */
  readonly links: { table: string; files: string[] }[] = [];
  /** Tables that give whole paths, and cannot be rewritten. */
  readonly fixedTables = new Set<string>();
  private readonly listings = new Map<string, Map<string, string[]>>();

  private constructor(
    private readonly opened: OpenProject,
    private readonly zip: string,
  ) {
    this.results = [...ownFolders(opened)].filter((each) => !statOf(each)?.isFile());
  }

  /** Refuses a project of which any file is missing or cannot be read. */
  static async of(opened: OpenProject, zip: string): Promise<ProjectContents> {
    const contents = new ProjectContents(opened, zip);
    await contents.gather();
    return contents;
  }

  private async gather(): Promise<void> {
    const { project } = this.opened;
    const runFolders = new Set(project.runs.map(({ folder }) => folder));
    const outputs = project.runs.flatMap((run) => Object.values(run.outputs));
    const inputs = project.runs.flatMap((run) => run.inputs);
    const [made, read] = [outputs, inputs].map((list) => new Set(list.map((each) => each.path)));
    const fixed = project.runs.flatMap(({ workflow }) => filesOfWorkflow(workflow)).filter(statOf);
    const needed = [...pathsOf(project), ...fixed].filter(
      (each) => !runFolders.has(each) || made.has(each) || read.has(each),
    );

    for (const folder of runFolders) this.folders.add(folder);
    for (const folder of this.results.filter(statOf)) this.addFolder(folder, true);
    for (const each of needed.filter(statOf)) {
      if (statOf(each)!.isDirectory()) this.addFolder(each, made.has(each));
      else for (const part of this.withCompanions(each)) this.addFile(part);
    }
    const named = needed.flatMap((file) => this.references.get(file)?.files ?? []);
    const missing = [...new Set([...needed, ...named])].filter((each) => !statOf(each));
    if (missing.length > 0) {
      throw new Refusal(
        `The project was not packed, because ${counted(missing.length, "file is", "files are")} missing: ${listed(missing.sort(), 20)}. ` +
          "Put back or relink what is missing, or remove the layers and runs that use it.",
      );
    }
    for (const input of read) for (const part of await filesOfInput(input)) this.addPart(part);
    for (const run of project.runs) this.addTables(run);
    for (const file of this.files) requireFile(file);
  }

  /** The file, and those beside it that are a part of it, in any letter case. */
  private withCompanions(file: string): string[] {
    const { dir, name, base } = path.parse(file);
    if (!this.listings.has(dir)) {
      const listing = new Map<string, string[]>();
      for (const entry of fs.readdirSync(dir))
        listing.set(entry.toLowerCase(), [...(listing.get(entry.toLowerCase()) ?? []), entry]);
      this.listings.set(dir, listing);
    }
    const ending = extensionOf(file);
    const endings = [...companionEndings(ending), "prj", "wld", `${ending}w`];
    if (mayOwnHeader(file)) endings.push("hdr");
    const companions = [
      ...endings.map((each) => `${name}.${each}`),
      ...SUFFIXES.map((suffix) => base + suffix),
    ]
      .flatMap((each) => this.listings.get(dir)!.get(each.toLowerCase()) ?? [])
      .map((each) => path.join(dir, each));
    return [file, ...companions.filter((each) => statOf(each)?.isFile())];
  }

  private addFile(file: string): void {
    if (this.files.has(file)) return;
    this.files.add(file);
    const references = referencesOf(file);
    if (!references) return;
    this.references.set(file, references);
    for (const folder of references.folders ?? []) this.folders.add(folder);
    for (const named of references.files.filter((each) => statOf(each)?.isFile()))
      for (const part of this.withCompanions(named)) this.addFile(part);
  }

  /** The project's file and an earlier zip may lie among the data, and are no part of it. */
  private addPart(file: string): void {
    if (!isSamePath(file, this.opened.file.path) && !isSamePath(file, this.zip)) this.addFile(file);
  }

  /** Tools read only the files directly in a folder, and say so when they read others. */
  private addFolder(folder: string, withSubfolders: boolean): void {
    this.folders.add(folder);
    this.wholeFolders.add(folder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.name.startsWith(".") || isRunRecordName(entry.name)) continue;
      const file = path.join(folder, entry.name);
      if (statOf(file)?.isFile()) this.addPart(file);
      else if (withSubfolders && entry.isDirectory()) this.addFolder(file, true);
    }
  }

  /** A run may have found files that no parameter names through the cells of a table. */
  private addTables({ inputs, dependencies = [] }: Run): void {
    const all = new Set(inputs.map((input) => input.path));
    const explained = new Set([
      ...dependencies.filter(({ parameter }) => parameter).map((each) => each.path),
      ...[...all].flatMap((file) => this.references.get(file)?.files ?? []),
    ]);
    const found = [...all].filter((file) => !explained.has(file) && !all.has(path.dirname(file)));
    if (found.length === 0) return;
    for (const table of all) {
      const others = found.filter((file) => file !== table);
      const { absolute, relative } = namedByTable(table, others);
      if (absolute.length > 0) {
        const earlier = this.references.get(table)?.files ?? [];
        const references = tableReferences(table, [...earlier, ...absolute]);
        if (references) this.references.set(table, references);
        else this.fixedTables.add(table);
      }
      for (const file of relative) {
        const tree = commonFolder(path.dirname(table), file);
        if (tree) this.trees.push(tree);
        const files = statOf(file)!.isDirectory()
          ? [...this.files].filter((each) => isSamePath(path.dirname(each), file))
          : this.withCompanions(file);
        this.links.push({ table, files });
      }
    }
  }

  /** Refuses a zip whose writing would change the project. */
  requireUnharmed(): void {
    const { zip } = this;
    const { project } = this.opened;
    const folder = path.dirname(zip);
    if ([...this.files].some((file) => isSamePath(file, zip)))
      throw new Refusal(`${baseName(zip)} is one of the project's own files. Choose another name.`);
    if (project.runs.some(({ inputs }) => inputs.some((each) => isSamePath(each.path, folder)))) {
      throw new Refusal(
        `The folder ${baseName(folder)} is an input of the project, and a zip in it would put results out of date. Choose another folder.`,
      );
    }
  }
}
