// The subcommands of `thalweg`. Each subcommand loads only what it needs.
import { Command, InvalidArgumentError } from "commander";
import { manifest } from "../../app/engine/installation.ts";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("A port is from 0 to 65535.");
  return Number(text);
}

export function program(): Command {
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
    .command("batch <tool>")
    .description("run a tool for each of many files or values, with a table of results");
  thalweg
    .command("workflow <file>")
    .description("run a workflow's steps, once or for each row of a table");
  thalweg
    .command("tools")
    .description("list the tools")
    .argument("[words...]", "only those that match these words, the best first")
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
  thalweg
    .command("replay")
    .description("recompute the results of a project whose inputs have changed, and save it")
    .argument("<project>", "a .thalweg file")
    .option(
      "--swap <old=new>",
      "use another file for an input, named by its file or layer name; may be repeated",
      (text, before: string[] = []) => [...before, text],
    )
    .option("--all", "also recompute what is up to date")
    .option("--save-as <project>", "leave the project as it is, and save the result as this one")
    .option("--json", "print the results as one JSON object")
    .action(async (project, options) =>
      (await import("./project-commands.ts")).replay(project, options),
    );
  thalweg
    .command("report")
    .description("write a project's methods, parameters, figures and results as one HTML page")
    .argument("<project>", "a .thalweg file")
    .option("--out <file>", "by default the project's name with .html")
    .option("--overwrite", "replace that file if it exists")
    .action(async (project, options) =>
      (await import("./project-commands.ts")).report(project, options),
    );
  thalweg
    .command("pack")
    .description("write one zip with a project, its inputs, its results and its report")
    .argument("<project>", "a .thalweg file")
    .option("--out <file>", "by default the project's name with .zip")
    .option("--overwrite", "replace that file if it exists")
    .action(async (project, options) =>
      (await import("./project-commands.ts")).pack(project, options),
    );
  thalweg
    .command("qgis")
    .description("write a project's layers, groups and styles as a QGIS project")
    .argument("<project>", "a .thalweg file")
    .option("--out <file>", "by default the project's name with .qgs")
    .option("--overwrite", "replace that file if it exists")
    .action(async (project, options) =>
      (await import("./project-commands.ts")).exportForQgis(project, options),
    );
  thalweg
    .command("figure")
    .description("write a figure of a project as PDF, SVG or PNG")
    .argument("<project>", "a .thalweg file")
    .argument("[name]", "the figure's name; without it, the names are listed")
    .option("--out <file>", "its ending names the format; by default the figure's name with .pdf")
    .option("--overwrite", "replace that file if it exists")
    .action(async (project, name, options) =>
      (await import("./figure.ts")).writeFigure(project, name, options),
    );
  thalweg
    .command("setup")
    .description("install and compile what is missing; the first use does this by itself");
  return thalweg;
}
