// The entry of a service's long-lived process. Its one argument names a folder beside this file.
import os from "node:os";
import type { Bulk } from "../../contract/services/bulk.ts";
import { toFailure } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { makeTemporaryFolder, removeFolder } from "../../project/temporary-folders.ts";
import { explainSystemError } from "../system-errors.ts";
import { giveWayTo } from "./map/pace.ts";
import type { ServiceAnswer, ServiceQuestion } from "./supervisor.ts";

type Methods = Record<string, (args: unknown, feedback: Feedback) => unknown>;

const PROGRESS_INTERVAL_MS = 100;

const name = process.argv[2];
const service = import(`./${name}/index.ts`) as Promise<{ default: Methods }>;

const scratch = makeTemporaryFolder(os.tmpdir());
process.env.TMPDIR = process.env.TEMP = process.env.TMP = scratch;

function isBulk(value: unknown): value is Bulk {
  return (value as Bulk | undefined)?.bytes instanceof Uint8Array;
}

/** Warnings are not passed on: a method gives them in its answer. */
function feedbackFor(id: number): Feedback {
  let [sentAt, doing] = [0, ""];
  return {
    ...silent,
    progress(fraction, message = doing) {
      if (message === doing && Date.now() - sentAt < PROGRESS_INTERVAL_MS) return;
      [sentAt, doing] = [Date.now(), message];
      process.send!({ id, progress: [fraction, message] }, undefined, {}, () => {});
    },
  };
}

async function answer({ id, method, args }: ServiceQuestion): Promise<ServiceAnswer> {
  try {
    const methods = (await service).default;
    if (!Object.hasOwn(methods, method)) throw new Error(`There is no method ${name}.${method}.`);
    const value = await methods[method](args, feedbackFor(id));
    if (!isBulk(value)) return { id, value };
    const { buffer, byteOffset, byteLength } = value.bytes;
    const base64 = Buffer.from(buffer, byteOffset, byteLength).toString("base64");
    return { id, bulk: { type: value.type, base64 } };
  } catch (error) {
    console.error(error);
    return { id, failure: toFailure(explainSystemError(error)) };
  }
}

process.on("message", async (question: ServiceQuestion) => {
  const reply = await answer(question);
  await giveWayTo(new Promise((sent) => process.send!(reply, undefined, {}, sent)));
});
// The host ends a service by hanging up, also when the host itself is killed.
process.on("SIGINT", () => {});
process.on("disconnect", () => {
  removeFolder(scratch);
  process.exit(0);
});
