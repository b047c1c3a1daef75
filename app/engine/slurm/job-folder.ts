// The folder through which a run on Slurm is handed to the nodes, and its result handed back.
// Users' file names stand only in its JSON files, never in a script.
import fs from "node:fs";
import path from "node:path";
import { quoteForShell } from "../../common/command-line.ts";
import type { Failure } from "../../contract/api.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { writeAtomically } from "../../project/safe-files.ts";
import { builtFile, installation } from "../installation.ts";
import type { Execution } from "../jobs/execute.ts";
import type { PiecePlan } from "../jobs/pieces.ts";

export interface ClusterRequest {
  call: ToolCall;
  cwd: string;
  out: string;
  overwrite?: boolean;
}

interface Files {
  /** `tasks` has the pieces of each task. A tool that does not divide has no plan. */
  order: { request: ClusterRequest; plan?: PiecePlan; tasks: number[][] };
  jobs: string[];
  result: Execution;
  [failure: `failure-${string}`]: Failure;
}

export class JobFolder {
  constructor(readonly path: string) {}

  read<Name extends keyof Files>(name: Name): Files[Name] | undefined {
    const file = path.join(this.path, `${name}.json`);
    return fs.existsSync(file)
      ? (JSON.parse(fs.readFileSync(file, "utf8")) as Files[Name])
      : undefined;
  }

  write<Name extends keyof Files>(name: Name, content: Files[Name]): void {
    writeAtomically(path.join(this.path, `${name}.json`), JSON.stringify(content));
  }

  failures(): Failure[] {
    const names = fs
      .readdirSync(this.path)
      .flatMap((name) => /^failure-\w+(?=\.json$)/.exec(name) ?? []);
    return names.flatMap((name) => this.read(name as `failure-${string}`) ?? []);
  }

  /**
   * Empties the folder, and writes the order and the script that every job runs. A job that is no
   * task of the array passes its name to the script.
   */
  prepare(order: Files["order"]): string {
    this.remove();
    fs.mkdirSync(this.path, { recursive: true });
    this.write("order", order);
    const command = [installation().node, builtFile("node/slurm-task.js")].map((word) =>
      quoteForShell(word),
    );
    // The log is opened here, because sbatch would take a % in the folder's name for a pattern.
    const script = [
      "#!/bin/sh",
      'task="${1:-$SLURM_ARRAY_TASK_ID}"',
      `exec ${command.join(" ")} "$task" >"task-$task.log" 2>&1`,
    ];
    fs.writeFileSync(path.join(this.path, "job.sh"), `${script.join("\n")}\n`);
    return "job.sh";
  }

  remove(): void {
    fs.rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }
}
