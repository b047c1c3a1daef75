// One step of a workflow's run, in the form in which the window shows any run.
import type { Run } from "../../app/contract/project.ts";

/** It keeps the run's id and names for outputs, so its layers are those of the whole run. */
export function runOfStep(run: Run, name: string | undefined): Run | undefined {
  const step = run.steps?.find((each) => each.name === name);
  if (!step) return undefined;
  const outputs = Object.entries(step.outputs).flatMap(([output, { warnings }]) => {
    const whole = run.outputs[`${name}.${output}`];
    return whole ? [[`${name}.${output}`, { ...whole, warnings }]] : [];
  });
  return {
    ...run,
    ...step,
    outputs: Object.fromEntries(outputs),
    charts: step.charts.map((chart) => ({
      ...chart,
      linkedOutput: chart.linkedOutput && `${name}.${chart.linkedOutput}`,
    })),
  };
}
