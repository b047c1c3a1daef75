import { expect, test } from "vitest";
import { emptyProject } from "../../../app/common/project-edits.ts";
import { batchSection } from "../../../app/engine/services/report/batch-section.ts";
import { paramsInWords, stepsOf } from "../../../app/engine/services/report/steps.ts";

const runs = [2, 8, 4].map((radius, i) => ({
  ...{ id: `r${i}`, tool: "geo.none", title: "Run", thalweg: "1.0.0", startedAt: "2024-05-01" },
  ...{ batch: { id: "b", parameter: "radius" }, folder: `/results/r${i}`, notes: [] },
  params: { radius, map: "/data/map.tif" },
  inputs: [{ path: "/data/map.tif" }],
  figures: [
    { label: "Cells", value: 77 },
    { label: "Volume", unit: "m³", value: radius * 10, headline: true },
  ],
  warnings: ["It has no CRS.", ...(radius === 8 ? ["The <radius> is large."] : [])],
}));
const made = "/results/r1/out.tif";
const later = { ...runs[0], id: "later", batch: undefined, folder: "/results/later" };
Object.assign(later, { params: { map: made }, inputs: [{ path: made }] });
const project = { ...emptyProject(), runs: [...runs, later] };

test("a batch is one table of what was varied and what came of it", async () => {
  const { text } = await batchSection(project, runs, { r2: "The map has changed." });
  const rows = [...text.matchAll(/<tr>[^]*?<\/tr>/g)].map(([row]) =>
    [...row.matchAll(/<t[hd][^>]*>([^<]*)/g)].map((cell) => cell[1]),
  );
  expect(rows).toEqual([
    ["Run", "radius", "Volume (m³)"],
    ["1", "2", "20"],
    ["2", "8", "80"],
    ["3 (out of date)", "4", "40"],
    ["map", "map.tif"],
    ["Cells", "77"],
  ]);
  expect(text.match(/It has no CRS/g)).toHaveLength(1);
  expect(text).toContain("Run 2: The &lt;radius&gt; is large.");
  expect(text).toContain("Run 3: Out of date. The map has changed.");
});

test("a batch is one step, and a later step names the run that it reads", () => {
  expect(stepsOf(project)).toEqual([runs, [later]]);
  expect(paramsInWords(project, later)[0].text).toBe("out.tif (from step 1, run 2)");
});
