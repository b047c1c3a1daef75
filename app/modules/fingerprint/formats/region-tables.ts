// The tables that solving every combination leaves.
import type { TableInput } from "../../../sdk/inputs/table.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { CsvWriter, listNames, writeCsv } from "../../../io/table/index.ts";
import type { Catchment, Group, Sample } from "./data.ts";
import { writeTargetTable } from "./target-tables.ts";
import { solveAll, type Solutions } from "../methods/mixing.ts";
import type { Region } from "../methods/region.ts";
import { namedBySource, numbered } from "../display/share-figures.ts";
import type { TargetMoments } from "../methods/share-statistics.ts";

export function writeByTarget(
  path: string,
  catchment: Catchment,
  targets: Sample[],
  moments: TargetMoments[],
) {
  const sources = catchment.sources.map(({ name }) => name);
  const headers = ["feasible", ...numbered("p", sources), ...numbered("sd", sources)];
  const records = moments.map(({ feasible, means, sds }) =>
    Object.fromEntries([feasible, ...means, ...sds].map((value, c) => [headers[c], value])),
  );
  return namedBySource(writeTargetTable(path, catchment, headers, records, targets), sources);
}

interface SolutionsToWrite {
  /** The sources, and last the targets. */
  groups: Group[];
  region?: Region;
  /** The infeasible and the singular ones too. */
  all: boolean;
  feedback: Feedback;
}

export function writeSolutions(
  path: string,
  solutions: Solutions,
  { groups, region, all, feedback }: SolutionsToWrite,
) {
  const { problem } = solutions;
  const sources = groups.slice(0, -1).map(({ name }) => name);
  const headers = [...numbered("sample", sources), "target", ...numbered("p", sources)];
  const writer = new CsvWriter(path, [...headers, "feasible", "in_region"]);
  const members = region?.membership();
  const isFeasible = (share: number) =>
    problem.constraint === "bounds" ? !Number.isNaN(share) : share > 0 && share < 1;
  const row = new Array<number>(headers.length + 2).fill(0);
  for (const block of all ? solveAll(problem, true) : solutions.blocks()) {
    const { positions, shares } = block;
    const distances = members?.measure(block);
    feedback.progress((positions[0] ?? 0) / solutions.combinations);
    for (let i = 0; i < positions.length; i++) {
      for (let k = groups.length - 1, rest = positions[i]; k >= 0; k--) {
        const { samples } = groups[k];
        row[k] = samples[rest % samples.length].number;
        rest = Math.floor(rest / samples.length);
      }
      let feasible = true;
      for (let j = 0; j < shares.length; j++) {
        row[groups.length + j] = shares[j][i];
        feasible &&= isFeasible(shares[j][i]);
      }
      row[headers.length] = Number(feasible);
      row[headers.length + 1] = Number(feasible && (members?.admits(distances![i]) ?? false));
      writer.write(row);
    }
  }
  return namedBySource(writer.close(), sources);
}

export interface SavedHull {
  corners: number[][];
  solver?: string;
}

/** Each row also names the plane and the solver, by which a later run can draw it beside its own. */
export function writeHull(
  path: string,
  region: Region | undefined,
  { plane, solver }: { plane: string[]; solver: string },
): string {
  const rows = region?.hull.map((corner) => [...corner, ...plane, solver]) ?? [];
  return writeCsv(path, ["x", "y", "x_source", "y_source", "solver"], rows);
}

/** Refuses one that lies in the plane of other sources. */
export function readHull(input: TableInput, plane: string[]): SavedHull {
  const table = input.open({ required: ["x", "y"] });
  const [x, y] = [table.column("x"), table.column("y")];
  const about = ["x_source", "y_source", "solver"].map((name) => table.find(name));
  const data = table.read({ needed: [x, y], texts: about });
  const [across = plane[0], up = plane[1], solver] = about.map(
    (column) => column && data.texts(column)[0],
  );
  if (across !== plane[0] || up !== plane[1]) {
    throw new Refusal(
      `${table.label} is a region in the plane of ${listNames([across, up])}, and this one lies in that of ${listNames(plane)}. Choose the same axes, or leave it out.`,
      "overlay",
    );
  }
  return { solver, corners: Array.from(data.numbers(x), (each, i) => [each, data.numbers(y)[i]]) };
}
