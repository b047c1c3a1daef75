// What a runner and a job's process say to each other.
import type { Failure } from "../../contract/api.ts";
import type { ToolCall } from "../../contract/tool.ts";
import type { Share } from "../../sdk/tool.ts";
import type { Execution, Workplace } from "./execute.ts";
import type { PiecePlan } from "./pieces.ts";

export interface JobOrder
  extends ToolCall, Omit<Workplace, "onProgress" | "onOutput" | "onPieces" | "outerPieces"> {
  /** Holds `outputs` and `scratch`, and is the job's to remove if its runner dies. */
  staging: string;
  /** Where the runner will move the outputs, and whether it may replace files there. */
  out: string;
  overwrite?: boolean;
  share?: Share;
}

export type JobMessage =
  | { type: "progress"; fraction: number; message: string }
  | { type: "done"; execution: Execution }
  | { type: "stopped"; plan: PiecePlan }
  | { type: "failed"; failure: Failure };
