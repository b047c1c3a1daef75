// A project as it is held in memory, with absolute paths. docs/project-format.md has the file.
import * as z from "zod";
import { sourceSchema } from "./source.ts";
import { jsonRecord, resultSchema } from "./result.ts";
import { styleSchema } from "./style.ts";

export const PROJECT_VERSION = 1;

const layerSchema = z.object({
  id: z.string(),
  name: z.string(),
  source: sourceSchema,
  /** Absent until the user or a tool chooses one; the default then follows the data. */
  style: styleSchema.optional(),
  visible: z.boolean(),
  opacity: z.number(),
  /** The id of its group. The layers of a group are next to each other. */
  group: z.string().optional(),
  /** The run and output that made it. */
  origin: z.object({ run: z.string(), output: z.string() }).optional(),
  /** Drawn in Thalweg, and so open to editing. */
  drawn: z.boolean().optional(),
});
export type Layer = z.infer<typeof layerSchema>;

const groupSchema = z.object({
  id: z.string(),
  name: z.string(),
  visible: z.boolean(),
  collapsed: z.boolean(),
});
export type Group = z.infer<typeof groupSchema>;

export const runSchema = resultSchema.extend({
  id: z.string(),
  title: z.string(),
  /** With the defaults of the time filled in. */
  params: jsonRecord,
  inputs: z.array(z.object({ path: z.string(), fingerprint: z.string() })),
  /** The version of Thalweg that ran it. */
  thalweg: z.string(),
  startedAt: z.string(),
  seconds: z.number(),
  folder: z.string(),
  /** Shared by the runs of one batch, which differ in one parameter. */
  batch: z.object({ id: z.string(), parameter: z.string() }).optional(),
});
export type Run = z.infer<typeof runSchema>;

export const projectSchema = z.object({
  version: z.literal(PROJECT_VERSION),
  /** The map's CRS, that of the first layer which has one unless the user chooses. */
  crs: z.string().nullable(),
  view: z
    .object({
      centre: z.tuple([z.number(), z.number()]),
      resolution: z.number(),
      /** The CRS that the map was in, which the centre and resolution belong to. */
      crs: z.string().nullable().optional(),
    })
    .nullable(),
  /** Where the user left the camera of the 3D view, in the scene of this layer. */
  camera: z
    .object({
      layer: z.string(),
      target: z.tuple([z.number(), z.number(), z.number()]),
      azimuth: z.number(),
      elevation: z.number(),
      distance: z.number().positive(),
      exaggeration: z.number().optional(),
    })
    .optional(),
  /** The address of an XYZ basemap. Whether it is on is not saved: opening fetches nothing. */
  basemap: z.string().optional(),
  /** The first lies on top. */
  layers: z.array(layerSchema),
  groups: z.array(groupSchema),
  /** The oldest first, so a run comes after those whose outputs it reads. */
  runs: z.array(runSchema),
});
export type Project = z.infer<typeof projectSchema>;
