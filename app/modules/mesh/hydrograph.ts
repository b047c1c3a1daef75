// The flow through lines at every step of a run.
import type { Feedback } from "../../common/feedback.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { Sampler } from "../../io/mesh/sampler.ts";
import { momentAt, type Moment } from "../../io/mesh/steps.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import { crossedLinks, flowThrough, type Flow } from "./methods/discharge.ts";
import type { SectionLine } from "./profile.ts";

export interface FlowFigures extends Flow {
  peakDischarge: number;
  peakTime: number;
  volume: number;
}

/** The steps at which the flow is known, or else all of the model's. */
export function flowTimes({ file, roles: { depth, velocity }, times }: MeshModel): number[] {
  if (file.edgeFlows) return file.edgeFlows.times;
  if (!depth || !velocity) return times;
  const longer = velocity.times.length >= depth.times.length ? velocity : depth;
  const common = longer.times.filter(
    (at) => momentAt(depth.times, at) && momentAt(velocity.times, at),
  );
  return common.length > 0 ? common : longer.times;
}

type FlowAt = (step: number, time: number) => Flow;

function flowReader(mesh: MeshModel, line: SectionLine, feedback: Feedback): FlowAt {
  const { edgeFlows } = mesh.file;
  const { depth, velocity } = mesh.roles;
  const unknown = () => ({ discharge: NaN, area: NaN });
  if (edgeFlows) {
    const { edges, signs } = crossedLinks(edgeFlows.links, line.points);
    if (edges.length === 0) {
      feedback.warn(
        `Line ${line.name} passes between no two cells of ${mesh.name}, so it has no discharge. Draw it longer, from bank to bank.`,
      );
      return unknown;
    }
    return (step) => {
      const flows = edgeFlows.read(step, edges).map((flow, i) => signs[i] * flow || 0);
      return { discharge: sumOf(flows), area: NaN };
    };
  }
  if (!depth || !velocity) {
    feedback.warn(
      `A discharge needs both depth and velocity, and ${mesh.name} has no ${depth ? "velocity" : "depth"}. ` +
        "Add the results that hold it, or name its dataset under “Roles”.",
    );
    return unknown;
  }
  // Flags count, and the depth does not: however shallow, water flows.
  const flagged = { wetOnly: true, minDepth: -Infinity };
  const samplers = [
    new Sampler(mesh, depth, flagged),
    new Sampler(mesh, velocity, { ...flagged, component: "x" }),
    new Sampler(mesh, velocity, { ...flagged, component: "y" }),
  ];
  return (_, time) => {
    const [height, u, v] = samplers.map((sampler) => sampler.at(line.pieces.places, time));
    return flowThrough(line.pieces, height, u, v);
  };
}

/** For each line, its flow at each of `flowTimes`. Each step is read once. */
export function hydrographs(mesh: MeshModel, lines: SectionLine[], feedback: Feedback): Flow[][] {
  const readers = lines.map((line) => flowReader(mesh, line, feedback));
  const steps = flowTimes(mesh).map((time, step, { length }) => {
    feedback.progress(step / length);
    return readers.map((read) => read(step, time));
  });
  return lines.map((_, line) => steps.map((flows) => flows[line]));
}

export function flowFigures(times: number[], flows: Flow[], { step, weight }: Moment): FlowFigures {
  const discharges = flows.map(({ discharge }) => discharge);
  const at = (name: keyof Flow) => {
    const before = flows.at(step)?.[name] ?? NaN;
    return weight ? before + weight * (flows[step + 1][name] - before) : before;
  };
  const peak = discharges.reduce(
    (best, discharge, i) => (Math.abs(discharge) > Math.abs(discharges[best]) ? i : best),
    0,
  );
  const peakDischarge = discharges.at(peak) ?? NaN;
  const isKnown = !Number.isNaN(peakDischarge);
  const trapezoids = discharges
    .slice(1)
    .map((discharge, i) => ((discharge + discharges[i]) / 2) * (times[i + 1] - times[i]));
  return {
    discharge: at("discharge"),
    area: at("area"),
    peakDischarge,
    peakTime: isKnown ? times[peak] : NaN,
    volume: isKnown ? sumOf(trapezoids) : NaN,
  };
}
