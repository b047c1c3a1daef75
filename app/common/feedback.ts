/** How long work tells the user what it is doing. */
export interface Feedback {
  /** Reports the share done, from 0 to 1. Cheap enough to call for every row. */
  progress(fraction: number, message?: string): void;
  /** Adds a warning to the result. The same text is kept once. */
  warn(message: string): void;
  /** Adds a note on how the result was made, where there is a result to add it to. */
  note?: (message: string) => void;
}

export const silent: Feedback = { progress() {}, warn() {} };

/** Feedback for one step of a longer job, whose 0 to 1 becomes the job's `from` to `to`. */
export function step(feedback: Feedback, from: number, to: number, message?: string): Feedback {
  feedback.progress(from, message);
  return {
    progress: (fraction, inner) =>
      feedback.progress(from + fraction * (to - from), inner ?? message),
    warn: (text) => feedback.warn(text),
    note: feedback.note,
  };
}
