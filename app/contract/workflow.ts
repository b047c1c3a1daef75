// A workflow: tools in steps, as plain data. In memory its paths are absolute. docs/workflows.md has the file.
import * as z from "zod";
import { jsonRecord } from "./result.ts";

export const WORKFLOW_VERSION = 1;

/** At any depth of a step's parameters, in place of a value. The last two are `step.name`. */
export type Reference = { $input: string } | { $output: string } | { $value: string };

/** It takes its type from the parameter that it feeds. */
const inputSchema = z.object({
  label: z.string().optional(),
  help: z.string().optional(),
  default: z.json().optional(),
  /** The workflow needs it, though the tool that it feeds can do without. */
  required: z.boolean().optional(),
});

const stepSchema = z.object({
  tool: z.string(),
  /** In place of the tool's title. */
  title: z.string().optional(),
  /** Its result is a part of the answer, though another step builds on it. */
  shown: z.boolean().optional(),
  params: jsonRecord,
});

export const workflowSchema = z.object({
  version: z.literal(WORKFLOW_VERSION),
  title: z.string().optional(),
  summary: z.string().optional(),
  /** More words by which a search finds it. */
  tags: z.array(z.string()).optional(),
  inputs: z.record(z.string(), inputSchema).default({}),
  /** By name, in any order. */
  steps: z.record(z.string(), stepSchema),
});
export type Workflow = z.infer<typeof workflowSchema>;
