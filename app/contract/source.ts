import * as z from "zod";
import { DATA_KINDS } from "./data-kinds.ts";

const DELIMITERS = ["comma", "semicolon", "tab", "pipe", "spaces"] as const;
const BELOW_DETECTION = ["half", "limit", "zero", "missing", "refuse"] as const;

const tableOptionsSchema = z.object({
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  delimiter: z.enum(DELIMITERS).optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  dateOrder: z.enum(["day-first", "month-first"]).optional(),
  headerRow: z.number().optional(),
  columns: z.array(z.string()).optional(),
  missing: z.array(z.union([z.string(), z.number()])).optional(),
  belowDetection: z.enum(BELOW_DETECTION).optional(),
});
export type TableOptions = z.infer<typeof tableOptionsSchema>;

/** A file, and all that is needed to read it the same way again. */
export const sourceSchema = z.object({
  kind: z.enum(DATA_KINDS),
  path: z.string(),
  /** The layer inside a file that has several. */
  layer: z.string().optional(),
  /** The band, by its number or name, and the time that it shows unless its style chooses another. */
  band: z.union([z.number(), z.string()]).optional(),
  /** The dataset of a mesh, by its name or role, that it shows unless its style chooses another. */
  dataset: z.string().optional(),
  /** ISO text, or the start of it. For a mesh it may also be a number of seconds. */
  time: z.string().optional(),
  /** The files that hold the results of a 2dm mesh. */
  results: z.array(z.string()).optional(),
  /** Declared by the user, in place of the file's own. */
  crs: z.string().optional(),
  encoding: z.string().optional(),
  xColumn: z.string().optional(),
  yColumn: z.string().optional(),
  zColumn: z.string().optional(),
  tableOptions: tableOptionsSchema.optional(),
});
export type Source = z.infer<typeof sourceSchema>;

/** How a file is read. A run has its own band, dataset and time, so showing another outdates no run. */
export const readingSchema = sourceSchema.omit({
  kind: true,
  path: true,
  band: true,
  dataset: true,
  time: true,
});
export type Reading = z.infer<typeof readingSchema>;
export type ReadingOption = keyof Reading;
