// A run as a command to paste into a terminal.
import type { Json } from "../contract/data.ts";
import type { ParamSpecs } from "../contract/param-spec.ts";
import { flagOf } from "./param-rules.ts";
import type { ToolCall } from "../contract/tool.ts";
import { eachNames, workflowOfEach } from "./workflows/each-spec.ts";

export type ShellKind = "posix" | "powershell";

/** One word for the shell, whatever characters it holds. */
export function quoteForShell(word: string, shell: ShellKind = "posix"): string {
  if (shell === "powershell") {
    return /^[\w-][\w:/\\-]*$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, "$&$&")}'`;
  }
  return /^[\w.,:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagText(value: Json): string {
  if (typeof value === "string") return value;
  const isNumbers = Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
  return isNumbers ? value.join(",") : JSON.stringify(value);
}

/**
 * The PowerShell that comes with Windows hands a word to a program as it is, and the program then
 * drops its double quotes. So such a word is quoted for the program too.
 */
export function quoteForWindowsProgram(word: string): string {
  return `"${word.replace(/\\+(?="|$)/g, "$&$&").replaceAll('"', '""')}"`;
}

function powerShellCommand(words: string[]): string {
  const isFragile = (word: string) => word === "" || word.includes('"');
  const line = words
    .map((word) => (isFragile(word) ? quoteForWindowsProgram(word) : word))
    .map((word) => quoteForShell(word, "powershell"))
    .join(" ");
  const call = line.startsWith("'") ? `& ${line}` : line;
  // The setting makes PowerShell 7 hand words on in the same way.
  return words.some(isFragile) ? `& { $PSNativeCommandArgumentPassing = 'Legacy'; ${call} }` : call;
}

/** Parameters that stand at their defaults are left out. `file` is that of a user's own workflow. */
export function commandFor(
  { tool, params, declared = {}, workflow, file }: ToolCall & { file?: string },
  specs: ParamSpecs,
  shell?: ShellKind,
  program = ["thalweg"],
): string {
  const words = [...program, ...(file ? ["workflow", file] : ["run", tool])];
  const rows = workflow && workflowOfEach(tool) ? eachNames(workflow.inputs).rows : undefined;
  for (const [name, value] of Object.entries(params)) {
    if (JSON.stringify(value) === JSON.stringify(specs[name]?.default)) continue;
    if (!file) words.push(flagOf(name), flagText(value));
    else if (name === rows) words.push("--each", flagText(value));
    else words.push("--input", `${name}=${flagText(value)}`);
  }
  for (const [path, crs] of Object.entries(declared)) words.push("--declare", `${path}=${crs}`);
  if (shell === "powershell") return powerShellCommand(words);
  return words.map((word) => quoteForShell(word)).join(" ");
}
