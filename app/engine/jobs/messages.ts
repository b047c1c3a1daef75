// What a runner and a job's process say to each other.
import type { Failure } from "../../contract/errors.ts";
import type { ToolCall } from "../../contract/tool.ts";
import type { Execution } from "./execute.ts";

export interface JobOrder extends ToolCall {
  /** Holds `outputs` and `scratch`, and is the job's to remove if its runner dies. */
  staging: string;
  outputs: string;
  scratch: string;
  cwd: string;
}

export type JobMessage =
  | { type: "progress"; fraction: number; message: string }
  | { type: "done"; execution: Execution }
  | { type: "failed"; failure: Failure };
