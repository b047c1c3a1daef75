// The `thalweg` command.
import { JobRunner } from "../../app/engine/jobs/runner.ts";

const args = process.argv.slice(2);
const runner = new JobRunner();
try {
  // The flags of these two depend on the tool, so they parse them themselves.
  if (args[0] === "run" || args[0] === "batch") {
    runner.prepare();
    await (await import("./run.ts")).runCommand(runner, args[0], args.slice(1));
  } else await (await import("./program.ts")).program().parseAsync();
} catch (error) {
  (await import("./output.ts")).reportFailure(error, args.includes("--json"));
} finally {
  runner.dispose();
}
