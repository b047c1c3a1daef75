// The work that is running: single runs, batches and recomputing.
import { defineStore } from "pinia";
import { reactive, ref, shallowRef } from "vue";
import type { Json } from "../../app/contract/data.ts";
import { Cancelled } from "../../app/common/errors.ts";
import { addRun, replaceRun, newId } from "../../app/common/project-edits.ts";
import type { Run } from "../../app/contract/project.ts";
import type { ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { api, onHostEvent } from "../platform/api.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { guardUnfinished } from "../project/unfinished.ts";
import { useResults } from "../results/store.ts";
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
  /** By job, the opening of the project that it recomputes. Events may come after the job's end. */
  const recomputing = new Map<string, number>();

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

  async function execute(job: Job, call: ToolCall): Promise<Run> {
    const { opening } = store;
    const run = await api.host.run({ ...call, job: job.id, projectPath: store.file.path });
    if (opening !== store.opening) throw new Cancelled();
    return run;
  }

  /** Puts the result on the map, and goes there unless it was made from what the map shows. */
  function present(run: Run): void {
    const isNearby = store.project.layers.some(
      ({ source }) =>
        source.kind !== "table" && run.inputs.some(({ path }) => path === source.path),
    );
    store.edit(run.title, (draft) => addRun(draft, run));
    const made = store.project.layers.filter(({ origin }) => origin?.run === run.id);
    const mapped = made.find(({ source }) => source.kind !== "table");
    store.selectedId = (mapped ?? made[0])?.id ?? store.selectedId;
    if (mapped && (!isNearby || mapped.source.kind === "surface")) useMap().zoomToLayer(mapped.id);
    results.show(run.id);
  }

  const run = ({ id, title }: ToolSpec, params: ToolCall["params"]) =>
    asJob({ title, tool: id }, async (job) => present(await execute(job, { tool: id, params })));

  /** One run after another. Their outputs stay off the map, and a failure does not stop the rest. */
  const runBatch = ({ id: tool, title }: ToolSpec, parameter: string, all: ToolCall["params"][]) =>
    asJob({ title, tool, steps: all.length }, async (job) => {
      const batch = { id: job.id, parameter };
      const errors: unknown[] = [];
      for (const [step, params] of all.entries()) {
        if (job.cancelled) return;
        Object.assign(job, { step, fraction: 0, message: "" });
        try {
          const done = { ...(await execute(job, { tool, params })), batch };
          store.edit(title, (draft) => void draft.runs.push(done));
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

  const recompute = () =>
    asJob({ title: "Recomputing" }, async (job) => {
      recomputing.set(job.id, store.opening);
      await api.host.recompute({ ...store.snapshot(), job: job.id }).finally(health.check);
      showDone("All results are up to date.");
    });

  onHostEvent("progress", ({ job: id, fraction, message }) =>
    Object.assign(running.value.find((job) => job.id === id) ?? {}, { fraction, message }),
  );
  onHostEvent("recomputed", ({ job, run }) => {
    if (recomputing.get(job) !== store.opening) return;
    const next = replaceRun(store.project, run);
    store.edit("Recompute", () => next, job);
  });
  onCommand(
    "recompute",
    recompute,
    () => health.health.stale.length > 0 && running.value.every(({ tool }) => tool),
  );
  guardUnfinished(() =>
    running.value.length === 0
      ? undefined
      : {
          what: "A tool is still running.",
          abandon: async () => void (await Promise.all(running.value.map(cancel))),
        },
  );

  return { running, batchFailures, run, runBatch, cancel };
});
