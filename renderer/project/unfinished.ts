// Work that is not part of the project yet, and would be lost by leaving it: a run, a drawing.
import { tryOnScopeDispose } from "@vueuse/core";
import { shallowRef } from "vue";
import type { OpenDrawing } from "../../app/contract/services/host.ts";

/** The drawing on the map while it has changes, for the recovery copy. */
export const openDrawing = shallowRef<OpenDrawing>();

export interface Unfinished {
  /** A sentence, such as "A tool is still running." */
  what: string;
  /** Makes it part of the project, if it can be. Saving does that first. */
  finish?(): Promise<void>;
  abandon(): void | Promise<void>;
}

const sources = new Set<() => Unfinished | undefined>();

export function guardUnfinished(source: () => Unfinished | undefined): void {
  sources.add(source);
  tryOnScopeDispose(() => sources.delete(source));
}

export function unfinishedWork(): Unfinished[] {
  return [...sources].flatMap((source) => source() ?? []);
}

export async function abandonUnfinished(): Promise<void> {
  for (const work of unfinishedWork()) await work.abandon();
}
