// A sample project is a script that makes up its data and runs tools on it.
import type { Source } from "../app/contract/data.ts";
import type { Params } from "../app/contract/param-spec.ts";
import type { Layer, Project, Run } from "../app/contract/project.ts";

export interface SampleKit {
  /** The path at which to write a file of made-up data. */
  file(name: string): string;
  addLayer(name: string, source: Source, more?: Partial<Layer>): Layer;
  /** Runs a tool as its dialog would, adding the run and its layers. */
  run(tool: string, params: Params): Promise<Run>;
  project: Project;
}

export interface Sample {
  title: string;
  /** One sentence for the welcome screen. */
  summary: string;
  /** Its place on the welcome screen. */
  order: number;
  /** Should take no more than a few seconds. */
  build(kit: SampleKit): Promise<void>;
}

/** Each file in `samples/` has a sample as its default export, and its name is the sample's id. */
export async function loadSample(id: string): Promise<Sample> {
  return ((await import(`./samples/${id}.ts`)) as { default: Sample }).default;
}
