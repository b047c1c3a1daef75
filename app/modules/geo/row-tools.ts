import { merge } from "./tools/merge.ts";

export const rowTools = [merge] as const;
