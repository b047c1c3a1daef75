// A run as a command to paste into a terminal.
import type { Json } from "../contract/data.ts";
import type { ParamSpecs } from "../contract/param-spec.ts";
import { flagOf } from "./param-rules.ts";
import type { ToolCall } from "../contract/tool.ts";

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

/** Parameters that stand at their defaults are left out. */
export function commandFor(
  { tool, params, declared = {} }: ToolCall,
  specs: ParamSpecs,
  shell?: ShellKind,
  program = ["thalweg"],
): string {
  const words = [...program, "run", tool];
  for (const [name, value] of Object.entries(params)) {
    if (JSON.stringify(value) === JSON.stringify(specs[name]?.default)) continue;
    words.push(flagOf(name), flagText(value));
  }
  for (const [file, crs] of Object.entries(declared)) words.push("--declare", `${file}=${crs}`);
  if (shell === "powershell") return powerShellCommand(words);
  return words.map((word) => quoteForShell(word)).join(" ");
}
