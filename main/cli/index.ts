// The `thalweg` command. Each subcommand loads only what it needs.
import { Command, InvalidArgumentError } from "commander";
import { manifest } from "../../app/engine/installation.ts";
import { reportFailure } from "./output.ts";
import { runCommand } from "./run.ts";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("A port is from 0 to 65535.");
  return Number(text);
}

function program(): Command {
  const thalweg = new Command("thalweg")
    .description("A GIS for rivers, soil erosion, sediment and forests.")
    .version(manifest().version, "-v, --version")
    .enablePositionalOptions()
    .showHelpAfterError("`thalweg --help` lists the commands.")
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2));

  thalweg
    .command("open", { isDefault: true })
    .description("open the workspace (the default command)")
    .argument("[project]", "a .thalweg file")
    .option("--sample <id>", "open a sample project")
    .action(async (project, options) =>
      (await import("./workspace.ts")).openWorkspace(project, options),
    );
  thalweg
    .command("run <tool>")
    .description("run a tool; `thalweg run TOOL --help` gives its flags");
  thalweg
    .command("tools")
    .description("list the tools")
    .argument("[words...]", "only those that match these words")
    .option("--json", "print their whole declarations")
    .action(async (words, options) => (await import("./help.ts")).printTools(words, options));
  thalweg
    .command("serve")
    .description(
      "serve the workspace to a browser on this machine; the first line printed is its address",
    )
    .argument("[project]", "a .thalweg file")
    .option("--port <n>", "0 picks a free one", parsePort, 0)
    .option("--sample <id>", "open a sample project")
    .action(
      async (project, options) =>
        void (await (await import("./workspace.ts")).serve(project, options)),
    );
  return thalweg;
}

const args = process.argv.slice(2);
try {
  // The flags of `run` depend on the tool, so it parses them itself.
  if (args[0] === "run") await runCommand(args.slice(1));
  else await program().parseAsync();
} catch (error) {
  reportFailure(error, args.includes("--json"));
}
