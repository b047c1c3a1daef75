import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { readCatchment } from "../../../app/modules/fingerprint/formats/data.ts";
import { openTableInput } from "../../../app/sdk/inputs/table.ts";
import { quietContext } from "../../../app/sdk/run.ts";
import { scratchFile } from "../../support/files.ts";

function firstSample(header, cells) {
  const rows = ["Bank", "Field", "Target"].map((group) => `${group},${cells}`);
  const path = scratchFile("made-up.csv", [`group,${header}`, ...rows].join("\n"));
  const samples = openTableInput({ kind: "table", path }, quietContext());
  const { values, stated } = readCatchment({ samples, incomplete: "refuse" }, silent).sources[0]
    .samples[0];
  return { values, stated };
}

test.each([
  ["mean_Fe,mean_Zn,sd_Zn,sd_Fe,n", "10,20,4,3,9", [3, 4]],
  ["Fe,Zn,DFe,DZn,n", "10,20,3,4,9", [3, 4]],
  ["Fe,Fe SE,Zn,Zn SE,n", "10,1,20,2,9", [3, 6]],
  ["Fe,Zn,Zn (SD),n", "10,20,4,9", [NaN, 4]],
])("%s states each tracer's standard deviation, and the count", (header, cells, deviations) => {
  expect(firstSample(header, cells)).toEqual({
    values: [10, 20],
    stated: { deviations, count: 9 },
  });
});

test("selenium and nitrogen are tracers, and a count is whole", () => {
  expect(firstSample("Fe,Se,N", "10,2,0.3")).toEqual({ values: [10, 2, 0.3], stated: undefined });
  expect(() => firstSample("Fe,sd_Fe,n", "10,2,2.5")).toThrow("not a number of samples");
});
