// What a run leaves: the form in which it is printed, shown and saved.
import * as z from "zod";
import { chartSchema } from "./chart.ts";
import { DATA_KINDS, type Json } from "./data.ts";
import { sourceSchema } from "./source.ts";
import { styleSchema } from "./style.ts";

export const jsonRecord = z.record(z.string(), z.json()) as z.ZodType<Record<string, Json>>;

/** A `figure` is a picture to show with the result. A `file` or `folder` is only listed. */
const OUTPUT_KINDS = [...DATA_KINDS, "figure", "file", "folder"] as const;

/** How the window's table shows a column. The file keeps its own header and values. */
const columnLookSchema = z.object({
  label: z.string().optional(),
  /** It stands before the columns that do not. */
  leads: z.boolean().optional(),
  /** It is left out, since another column says the same. */
  hidden: z.boolean().optional(),
  /** Its cell is greyed in the rows in which `column` reaches `from`, for this reason. */
  doubt: z.object({ column: z.string(), from: z.number(), reason: z.string() }).optional(),
  /** It says why a row has no result. A row that has such a reason is marked. */
  refusal: z.boolean().optional(),
});

const outputSchema = z.object({
  path: z.string(),
  label: z.string(),
  kind: z.enum(OUTPUT_KINDS),
  style: styleSchema.optional(),
  opacity: z.number().optional(),
  /** Opens with the result. Other outputs are one click away. */
  show: z.boolean().optional(),
  /** With `show`, for a table or layer whose rows are the answer: they stand before the charts. */
  leads: z.boolean().optional(),
  /** With `show`, for a cloud that has no place on a map: it opens in the 3D view. */
  in3d: z.boolean().optional(),
  /** A click on it asks the tool to `inspect` that place or row. */
  inspect: z.boolean().optional(),
  /** With `inspect`: its rows are shown one at a time. A probe with no place asks which to open on. */
  stepped: z.boolean().optional(),
  /** Those of the run's warnings whose places it shows. */
  warnings: z.array(z.string()).optional(),
  /** A picker in the legend switches one layer between the outputs of the same family. */
  family: z.string().optional(),
  /** By header. */
  columns: z.record(z.string(), columnLookSchema).optional(),
});
export type Output = z.infer<typeof outputSchema>;

/** One value with the words to show it in. */
const figureSchema = z.object({
  label: z.string(),
  value: z.json() as z.ZodType<Json>,
  unit: z.string().optional(),
  /** A fixed number of decimals, in place of four significant digits. */
  decimals: z.number().optional(),
  headline: z.boolean().optional(),
});
export type Figure = z.infer<typeof figureSchema>;

/** Data that is not an output, but belongs on the result's map: source points, a hillshade. */
const contextLayerSchema = z.object({
  label: z.string(),
  source: sourceSchema,
  style: styleSchema.optional(),
  /** `beside` is offered as a pair of linked maps, and not opened at once. */
  place: z.enum(["above", "below", "beside"]),
});
export type ContextLayer = z.infer<typeof contextLayerSchema>;

/** A button under the result that opens another tool's dialog, filled in. */
const nextStepSchema = z.object({
  label: z.string(),
  tool: z.string(),
  params: jsonRecord,
  /** The dialog keeps what else it holds. */
  adds: z.boolean().optional(),
});
export type NextStep = z.infer<typeof nextStepSchema>;

const singleResultSchema = z.object({
  tool: z.string(),
  values: jsonRecord,
  figures: z.array(figureSchema),
  outputs: z.record(z.string(), outputSchema),
  charts: z.array(chartSchema),
  warnings: z.array(z.string()),
  /** Sentences that belong with the figures, such as the method that was used. */
  notes: z.array(z.string()),
  context: z.array(contextLayerSchema),
  next: z.array(nextStepSchema),
});

/** One step of a workflow's run, with the parameters that its tool received. */
const stepResultSchema = singleResultSchema.extend({
  name: z.string(),
  title: z.string(),
  params: jsonRecord,
});
export type StepResult = z.infer<typeof stepResultSchema>;

export const resultSchema = singleResultSchema.extend({
  /** Of a workflow, in the order in which they ran. */
  steps: z.array(stepResultSchema).optional(),
});
export type Result = z.infer<typeof resultSchema>;
