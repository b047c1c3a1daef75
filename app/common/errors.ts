import type { Failure } from "../contract/api.ts";

/**
 * Input that cannot be used, as opposed to a fault of the program. The message is for a
 * scientist: it names the file, the place and the cure.
 */
export class Refusal extends Error {
  override readonly name = "Refusal";

  /** @param parameter the parameter at fault, beside whose field a dialog shows the message */
  constructor(
    message: string,
    readonly parameter?: string,
  ) {
    super(message);
  }
}

/** What `work` gives, or else the refusal that it met. */
export function attempt<Value>(work: () => Value): Value | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** For work that may go without, such as a proposal for a dialog: the run will say what is wrong. */
export function unlessRefused<Value>(work: () => Value): Value | undefined {
  const outcome = attempt(work);
  return outcome instanceof Refusal ? undefined : outcome;
}

export class Cancelled extends Error {
  override readonly name = "Cancelled";

  constructor() {
    super("The run was cancelled.");
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof Refusal) return { kind: "refused", message, parameter: error.parameter };
  return { kind: error instanceof Cancelled ? "cancelled" : "failed", message };
}

export function fromFailure({ kind, message, parameter }: Failure): Error {
  if (kind === "refused") return new Refusal(message, parameter);
  return kind === "cancelled" ? new Cancelled() : new Error(message);
}

/** It is no `Refusal`, since the same run succeeds later, and so keeps its finished pieces. */
export function fileInUse(file = "A file"): Error {
  return new Error(
    `${file} is open in another program, such as Excel or QGIS. Close it there, and try again.`,
  );
}
