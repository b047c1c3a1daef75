// The `thalweg` command.
import { JobRunner } from "../../app/engine/jobs/runner.ts";

// A reader such as `head` may leave early. What is left to print is dropped, and a run goes on.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

const args = process.argv.slice(2);
const runner = new JobRunner();
try {
  // The flags of these three depend on the tool or the workflow, so they parse them themselves.
  if (args[0] === "run" || args[0] === "batch") {
    runner.prepare();
    await (await import("./run.ts")).runCommand(runner, args[0], args.slice(1));
  } else if (args[0] === "workflow") {
    runner.prepare();
    await (await import("./workflow.ts")).workflowCommand(runner, args.slice(1));
  } else await (await import("./program.ts")).program().parseAsync();
} catch (error) {
  (await import("./output.ts")).reportFailure(error, args.includes("--json"));
} finally {
  runner.dispose();
}
