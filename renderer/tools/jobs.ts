// The work that is running: single runs, batches and recomputing.
import { defineStore } from "pinia";
import { reactive, ref, shallowRef } from "vue";
import { isSamePath } from "../../app/common/paths.ts";
import { traitsOf, type Json } from "../../app/contract/data.ts";
import { Cancelled, Refusal } from "../../app/common/errors.ts";
import { presentParams, withDeclared } from "../../app/common/layer-readings.ts";
import { counted } from "../../app/common/numbers.ts";
import {
  addRun,
  movesBetween,
  newId,
  recordRun,
  replaceRun,
  requireRepeatable,
  runName,
  withMovedFiles,
} from "../../app/common/project-edits.ts";
import {
  linkRun,
  parentsOf,
  sourcesForRepeat,
  withAncestors,
  type Sources,
} from "../../app/common/run-graph.ts";
import type { Project, Run } from "../../app/contract/project.ts";
import type { ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { api, onHostEvent } from "../platform/api.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { guardUnfinished } from "../project/unfinished.ts";
import { useResults } from "../results/store.ts";
import { useApplication } from "../shell/application.ts";
import { onCommand } from "../shell/commands.ts";
import { showDone } from "../shell/notices.ts";
import { worded } from "../shell/wording.ts";

export interface Job {
  id: string;
  title: string;
  /** The tool's id. Recomputing has none. */
  tool?: string;
  /** Of the present step, which in a batch is one run. */
  fraction: number;
  step: number;
  steps: number;
  message: string;
  cancelled: boolean;
}

/** The runs of a batch that gave no result. They are not part of the project. */
export interface BatchFailure {
  batch: string;
  value: Json;
  message: string;
}

export const useJobs = defineStore("jobs", () => {
  const store = useProject();
  const health = useHealth();
  const results = useResults();
  const running = ref<Job[]>([]);
  const batchFailures = shallowRef<BatchFailure[]>([]);
  const { toolOf } = useApplication();
  const specsOf = (call: ToolCall) => toolOf(call)?.params ?? {};

  async function asJob<T>(about: Partial<Job> & { title: string }, work: (job: Job) => Promise<T>) {
    const start = { fraction: 0, step: 0, steps: 1, message: "", cancelled: false };
    const job: Job = reactive({ id: newId(), ...start, ...about });
    running.value.push(job);
    try {
      return await work(job);
    } finally {
      running.value = running.value.filter(({ id }) => id !== job.id);
    }
  }

  async function cancel(job: Job): Promise<void> {
    job.cancelled = true;
    await api.host.cancel({ job: job.id });
  }

  /**
   * @param started the project from which the parameters were taken. What has changed in it by the
   * end of the run puts the result out of date at once.
   */
  async function execute(job: Job, call: ToolCall, started: Project, sources: Sources = started) {
    const [{ opening }, specs] = [store, specsOf(call)];
    const run = await api.host.run({
      ...withDeclared(sources.layers, specs, call),
      job: job.id,
      projectPath: store.file.path,
    });
    if (opening !== store.opening) throw new Cancelled();
    return withMovedFiles(linkRun(sources, specs, run), movesBetween(started, store.project));
  }

  /** Puts the result on the map, and goes there unless it was made from what the map shows. */
  function present(run: Run): void {
    const isNearby = store.project.layers.some(
      ({ source }) =>
        !traitsOf(source).listedOnly &&
        run.inputs.some(({ path }) => isSamePath(path, source.path)),
    );
    store.edit(run.title, (draft) => addRun(draft, run));
    const made = store.project.layers.filter(({ origin }) => origin?.run === run.id);
    const mapped = made.find(({ source }) => !traitsOf(source).listedOnly);
    store.selectedId = (mapped ?? made[0])?.id ?? store.selectedId;
    if (mapped && (!isNearby || traitsOf(mapped.source).ownView)) useMap().zoomToLayer(mapped.id);
    results.show(run.id);
  }

  const run = ({ id, title, workflow }: ToolSpec, params: ToolCall["params"]) =>
    asJob({ title, tool: id }, async (job) =>
      present(await execute(job, { tool: id, params, workflow }, store.project)),
    );

  /** One run after another. Their outputs stay off the map, and a failure does not stop the rest. */
  const runBatch = (
    { id: tool, title, workflow }: ToolSpec,
    parameter: string,
    all: ToolCall["params"][],
  ) =>
    asJob({ title, tool, steps: all.length }, async (job) => {
      const batch = { id: job.id, parameter };
      const started = store.project;
      const errors: unknown[] = [];
      for (const [step, params] of all.entries()) {
        if (job.cancelled) return;
        Object.assign(job, { step, fraction: 0, message: "" });
        try {
          const done = { ...(await execute(job, { tool, params, workflow }, started)), batch };
          store.edit(title, (draft) => recordRun(draft, done));
          if (step === errors.length) results.show(done.id, "batch");
        } catch (error) {
          if (error instanceof Cancelled) throw error;
          errors.push(error);
          const failure = {
            batch: batch.id,
            value: params[parameter],
            message: worded(error, tool, params),
          };
          batchFailures.value = [...batchFailures.value, failure];
        }
      }
      if (errors.length === all.length) throw errors[0];
    });

  async function repeat(job: Job, old: Run): Promise<void> {
    const { project } = store;
    requireRepeatable(project, old);
    const params = presentParams(project.layers, specsOf(old), old);
    const call = { tool: old.tool, params, workflow: old.workflow };
    const fresh = await execute(job, call, project, sourcesForRepeat(project, old));
    const next = replaceRun(store.project, old.id, fresh);
    store.edit("Recompute", () => next, job.id);
  }

  /** A run that fails holds up only those that depend on it. Gives a sentence for each failure. */
  async function repeatInOrder(job: Job, chain: string[]): Promise<string[]> {
    const failures: string[] = [];
    const left = new Set<string>();
    for (const [step, id] of chain.entries()) {
      if (job.cancelled) throw new Cancelled();
      const old = store.project.runs.find((each) => each.id === id);
      if (!old) continue;
      Object.assign(job, { step, steps: chain.length, fraction: 0, message: runName(old) });
      try {
        if (parentsOf(old).some((parent) => left.has(parent))) left.add(id);
        else await repeat(job, old);
      } catch (error) {
        if (error instanceof Cancelled) throw error;
        left.add(id);
        failures.push(`“${runName(old)}” was not recomputed. ${worded(error, old.tool)}`);
      }
    }
    return failures;
  }

  /** All that is out of date, or only one run and what it needs. */
  const recompute = (only?: string) =>
    asJob({ title: "Recomputing" }, async (job) => {
      await health.check();
      const wanted = withAncestors(store.project, only ? [only] : health.health.stale);
      const chain = wanted.filter((id) => id === only || health.isStale(id));
      const failures = await repeatInOrder(job, chain).finally(health.check);
      if (failures.length > 0) throw new Refusal(failures.join(" "));
      const { stale, missing } = health.health;
      const isAllWell = stale.length + missing.length === 0;
      showDone(
        isAllWell ? "All results are up to date." : `Recomputed ${counted(chain.length, "run")}.`,
      );
    });
  const isRecomputing = () => running.value.some(({ tool }) => !tool);

  onHostEvent("progress", ({ job: id, fraction, message }) =>
    Object.assign(running.value.find((job) => job.id === id) ?? {}, { fraction, message }),
  );
  onCommand(
    "recompute",
    () => recompute(),
    () => health.health.stale.length > 0 && !isRecomputing(),
  );
  guardUnfinished(() =>
    running.value.length === 0
      ? undefined
      : {
          what: "A tool is still running.",
          abandon: async () => void (await Promise.all(running.value.map(cancel))),
        },
  );

  return { running, batchFailures, run, runBatch, recompute, isRecomputing, cancel };
});
