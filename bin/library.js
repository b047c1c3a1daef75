// What `import "thalweg"` loads: the built library, after setting Thalweg up if this is its first use.
import { createRequire } from "node:module";
import { isSetUp, setUp } from "../scripts/first-use.js";

if (!isSetUp() && !setUp()) {
  throw new Error("Thalweg could not be set up. `npx thalweg setup` tries again, and says why.");
}

// The bundle may not have existed until now, and an `await` here would break `require("thalweg")`.
const load = createRequire(import.meta.url);
export const { Cancelled, Refusal, listTools, run, runWorkflow } = load("../out/node/library.js");
