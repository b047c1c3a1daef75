// What the command line prints: results on standard output, all else on standard error.
import { formatFigure } from "../../app/common/numbers.ts";
import { toFailure } from "../../app/common/errors.ts";
import type { Result } from "../../app/contract/result.ts";
import { explainSystemError } from "../../app/engine/system-errors.ts";

const EXIT_CODES = { failed: 1, refused: 2, cancelled: 130 };
const BAR_WIDTH = 30;

export function reportFailure(error: unknown, json: boolean): void {
  const { kind, message } = toFailure(explainSystemError(error));
  if (json) console.log(JSON.stringify({ error: { message } }));
  else console.error(`thalweg: ${message}`);
  process.exitCode = EXIT_CODES[kind];
}

/** Aborts on Ctrl+C or a request to end, so that the job is ended and cleared away first. */
export function interruption(signals = ["SIGINT", "SIGTERM", "SIGHUP"]): AbortSignal {
  const controller = new AbortController();
  for (const signal of signals) process.once(signal, () => controller.abort());
  return controller.signal;
}

/** A bar on a terminal. In a log, a line for each tenth of a run that takes more than a second. */
export function progressBar(): { update(fraction: number, message: string): void; clear(): void } {
  const { stderr } = process;
  const started = Date.now();
  let loggedTenth = -1;
  return {
    update(fraction, message) {
      const share = Math.min(Math.max(fraction || 0, 0), 1);
      const text = `${String(Math.round(100 * share)).padStart(3)}% ${message}`;
      if (stderr.isTTY) {
        const bar = "█".repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "░");
        stderr.write(`\r${`${bar} ${text}`.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
      } else if (Date.now() - started > 1000 && Math.floor(10 * share) !== loggedTenth) {
        loggedTenth = Math.floor(10 * share);
        stderr.write(`${text}\n`);
      }
    },
    clear: () => void (stderr.isTTY && stderr.write("\r\x1b[K")),
  };
}

/** Two columns, with the second lined up. */
export function aligned(rows: [string, string][], indent = "  "): string {
  const width = Math.max(0, ...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${indent}${left.padEnd(width)}  ${right}`).join("\n");
}

export function resultAsJson({ tool, values, outputs, warnings, notes }: Result): object {
  const paths = Object.entries(outputs).map(([name, { path }]) => [name, path]);
  return { tool, values, outputs: Object.fromEntries(paths), warnings, notes };
}

export function printResult(
  title: string,
  { figures, outputs, notes, warnings }: Result,
  { record, project }: { record?: string; project?: string } = {},
): void {
  const files = Object.values(outputs).map(({ label, path }): [string, string] => [label, path]);
  if (record) files.push(["Record of the run", record]);
  if (project) files.push(["Project", project]);
  const parts = [
    `${title}\n${aligned(figures.map((figure) => [figure.label, formatFigure(figure)]))}`,
    notes.join("\n"),
    files.length > 0 ? `Written\n${aligned(files)}` : "",
  ];
  console.log(parts.filter(Boolean).join("\n\n"));
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}
