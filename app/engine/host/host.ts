// The one object behind both hosts: it answers the window's calls and supervises the engine.
import fs from "node:fs";
import path from "node:path";
import {
  ENGINE_SERVICES,
  type HostEvent,
  type Implementation,
  type Reply,
} from "../../contract/api.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import { Refusal, toFailure } from "../../common/errors.ts";
import type { HostService } from "../../contract/services/host.ts";
import { requireFile } from "../../io/system/files.ts";
import { decodeText } from "../../io/text/decode.ts";
import { healthOf } from "../../project/health.ts";
import { movedWithFile } from "../../project/moved-files.ts";
import { resultsFolderOf } from "../../project/project-file.ts";
import * as projects from "../../project/projects.ts";
import {
  discardRecovery,
  listRecoveries,
  readRecovery,
  writeRecovery,
} from "../../project/recovery.ts";
import { safeFileName, writeAtomically } from "../../project/safe-files.ts";
import { recentProjects } from "../../project/user-folder.ts";
import { manifest, programWords } from "../installation.ts";
import { runInProject, withHistory } from "../jobs/project-runs.ts";
import { JobRunner, type JobOptions } from "../jobs/runner.ts";
import { askOnce, ServiceSupervisor } from "../services/supervisor.ts";
import { explainSystemError } from "../system-errors.ts";
import { readWorkflowFile, writeWorkflowFile } from "../workflows/file.ts";
import { listFolder } from "./folders.ts";
import { packProject, unpackedProject } from "./packing.ts";
import { openSample } from "./samples.ts";

export type FirstProject = ReturnType<HostService["start"]>["first"];

const MAX_READ_BYTES = 50 * 2 ** 20;
const MAX_WORKFLOW_BYTES = 2 ** 20;

export class Host {
  private readonly runner = new JobRunner();
  private readonly jobs = new Map<string, AbortController>();
  /** Each with the id of its browser tab, if it is one. */
  private readonly listeners = new Map<(event: HostEvent) => void, string | undefined>();
  private readonly services = new Map<string, ServiceSupervisor>(
    ENGINE_SERVICES.map((name) => [name, new ServiceSupervisor(name)]),
  );

  /** `first` follows the project that is open, so that a reloaded window comes back to it. */
  constructor(private first: FirstProject) {
    this.services.get("map")?.start();
    projects.sweepDrafts();
  }

  /** `method` is `service.method`. */
  async invoke(method: string, args: unknown, signal?: AbortSignal): Promise<unknown> {
    const [service, name] = method.split(".");
    const supervisor = this.services.get(service);
    if (supervisor) return supervisor.call(name, args, signal);
    if (service !== "host" || !Object.hasOwn(this.methods, name)) {
      throw new Error(`There is no method ${method}.`);
    }
    return this.methods[name as keyof HostService](args as never);
  }

  /** Like `invoke`, with an error as data that can cross to the window. */
  async call(method: string, args: unknown, signal?: AbortSignal): Promise<Reply> {
    try {
      return { value: (await this.invoke(method, args, signal)) ?? null };
    } catch (error) {
      return { failure: toFailure(explainSystemError(error)) };
    }
  }

  /** Gives the function that stops listening. */
  listen(listener: (event: HostEvent) => void, tab?: string): () => void {
    this.listeners.set(listener, tab);
    return () => this.listeners.delete(listener);
  }

  emit(event: HostEvent): void {
    for (const listener of this.listeners.keys()) listener(event);
  }

  dispose(): void {
    for (const job of this.jobs.values()) job.abort();
    this.runner.dispose();
    for (const service of this.services.values()) service.dispose();
  }

  private async asJob<T>(
    job: string,
    work: (options: Omit<JobOptions, "out">) => Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    this.jobs.set(job, controller);
    try {
      return await work({
        signal: controller.signal,
        onProgress: (fraction, message) => this.emit({ type: "progress", job, fraction, message }),
      });
    } finally {
      this.jobs.delete(job);
    }
  }

  private readonly methods: Implementation<HostService> = {
    start: () => {
      // After the window's first requests, which are the ones that the user is waiting for.
      setTimeout(() => this.listeners.size > 0 && this.runner.keepWarm(), 1000).unref();
      return {
        ...manifest(),
        windows: process.platform === "win32",
        program: programWords(),
        first: this.first,
      };
    },
    overview: () => ({
      recent: recentProjects(),
      recoveries: listRecoveries([...this.listeners.values()]),
    }),

    newProject: () => projects.newDraft("Untitled"),
    openProject: async ({ path }) => {
      const opened = withHistory(projects.open(await unpackedProject(path)));
      this.first = { path: opened.file.path };
      return opened;
    },
    openSample: ({ id }) => openSample(id),
    save: (opened) => projects.save(opened),
    saveAs: async ({ to, ...opened }) => {
      const saved = await projects.saveAs(opened, to);
      this.first = { path: saved.file.path };
      return saved;
    },
    autosave: (opened) => writeRecovery(opened),
    recover: ({ id }) => withHistory(readRecovery(id)),
    discardRecovery: ({ id }) => discardRecovery(id),
    health: ({ project }) => healthOf(project),
    findMoved: ({ project, from, to }) => movedWithFile(project, from, to),

    run: ({ job, projectPath, ...call }) =>
      this.asJob(job, (options) => runInProject(this.runner, projectPath, call, options)),
    cancel: ({ job }) => this.jobs.get(job)?.abort(),
    writeReport: ({ file, project, to }) =>
      askOnce<void>("report", "write", { projectPath: file.path, project, to }),
    exportForQgis: (request) => askOnce<string[]>("qgis", "write", request),
    pack: ({ job, to, ...opened }) =>
      this.asJob(job, (options) => packProject(opened, to, options)),

    findWorkflows: ({ paths }) => paths.filter(isWorkflowFile),
    readWorkflow: ({ path }) => readWorkflowFile(path),
    writeWorkflow: ({ path, workflow }) => writeWorkflowFile(path, workflow),

    listFolder: ({ path }) => listFolder(path),
    writeFile: ({ path, base64 }) => writeAtomically(path, Buffer.from(base64, "base64")),
    readFile: ({ path }) => ({ base64: readSmallFile(path).toString("base64") }),
    readText: ({ path }) => decodeText(readSmallFile(path), { name: baseName(path) }),
    newDataFolder: ({ projectPath, name }) => {
      const results = resultsFolderOf(projectPath);
      fs.mkdirSync(results, { recursive: true });
      return fs.mkdtempSync(path.join(results, `${safeFileName(name)}-`));
    },
  };
}

/** A damaged one counts too, so that its fault is told in a workflow's terms. */
function isWorkflowFile(file: string): boolean {
  const stats = extensionOf(file) === "json" && fs.statSync(file, { throwIfNoEntry: false });
  if (!stats || !stats.isFile() || stats.size > MAX_WORKFLOW_BYTES) return false;
  const text = decodeText(fs.readFileSync(file), { name: baseName(file) });
  return /"steps"\s*:\s*\{/.test(text) && !/"type"\s*:\s*"Feature/.test(text);
}

function readSmallFile(path: string): Buffer {
  if (requireFile(path).size <= MAX_READ_BYTES) return fs.readFileSync(path);
  throw new Refusal(`${baseName(path)} is too large to show here. Open it in another program.`);
}
