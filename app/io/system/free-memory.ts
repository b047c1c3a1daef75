import v8 from "node:v8";
import vm from "node:vm";
import { releaseFreedMemory } from "../../../native/memory.ts";

let collectGarbage: (() => void) | undefined;

/** Left to itself, the runtime lets the arrays of several tiles or steps pile up before it frees them. */
export function freeMemory(): void {
  if (!collectGarbage) {
    v8.setFlagsFromString("--expose-gc");
    collectGarbage = vm.runInNewContext("gc") as () => void;
  }
  // The arrays that one collection finds are freed in the background. The next waits for that.
  collectGarbage();
  collectGarbage();
  releaseFreedMemory();
}
