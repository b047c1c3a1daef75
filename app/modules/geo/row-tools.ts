import { buffer } from "./tools/buffer.ts";
import { field } from "./tools/field.ts";
import { join } from "./tools/join.ts";
import { merge } from "./tools/merge.ts";
import { overlay } from "./tools/overlay.ts";
import { select } from "./tools/select.ts";
import { summarise } from "./tools/summarise.ts";

export const rowTools = [select, field, join, summarise, buffer, overlay, merge] as const;
