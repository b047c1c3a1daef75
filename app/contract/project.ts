// A project as it is held in memory, with absolute paths. docs/project-format.md has the file.
import * as z from "zod";
import { pageFigureSchema } from "./figure.ts";
import { readingSchema, sourceSchema } from "./source.ts";
import { jsonRecord, resultSchema } from "./result.ts";
import { styleSchema } from "./style.ts";
import { workflowSchema } from "./workflow.ts";

export const PROJECT_VERSION = 2;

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

/** Where one input of a run came from. */
const dependencySchema = z.object({
  path: z.string(),
  /** Absent for a file that the tool found by itself, such as a map that an ini names. */
  parameter: z.string().optional(),
  /** The run that made it. `output` is absent for another file in that run's folder. */
  origin: z.object({ run: z.string(), output: z.string().optional() }).optional(),
  /** The id of the layer that showed it. */
  layer: z.string().optional(),
  /** How that layer was read at the time, or else how the parameters had the file read. */
  reading: readingSchema,
});
export type Dependency = z.infer<typeof dependencySchema>;

const runSchema = resultSchema.extend({
  id: z.string(),
  /** The tool's. */
  title: z.string(),
  /** In place of the title: the user's own, or the title with a number that tells it from others. */
  name: z.string().optional(),
  /** With the defaults of the time filled in. */
  params: jsonRecord,
  inputs: z.array(z.object({ path: z.string(), fingerprint: z.string() })),
  /** Found on opening where a project lacks them. */
  dependencies: z.array(dependencySchema).optional(),
  /** The version of Thalweg that ran it. */
  thalweg: z.string(),
  startedAt: z.string(),
  seconds: z.number(),
  folder: z.string(),
  /** If its tool is a workflow: the definition of the time. */
  workflow: workflowSchema.optional(),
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
  /** The time that meshes show: an ISO date, or a number of seconds. By default their last. */
  time: z.string().optional(),
  /** The address of an XYZ basemap. Whether it is on is not saved: opening fetches nothing. */
  basemap: z.string().optional(),
  /** The first lies on top. */
  layers: z.array(layerSchema),
  groups: z.array(groupSchema),
  /** The oldest first, so a run comes after those whose outputs it reads. */
  runs: z.array(runSchema),
  figures: z.array(pageFigureSchema).optional(),
  /** The user's own, by their ids as tools. */
  workflows: z.record(z.string(), workflowSchema).optional(),
});
export type Project = z.infer<typeof projectSchema>;
