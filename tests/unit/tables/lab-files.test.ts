import path from "node:path";
import { expect, test } from "vitest";
import { hasShared, needsShared, SHARED } from "../../support/files.ts";
import { readFile } from "./support.ts";

const FORMS = [
  {
    use: { texts: ["id"], numbers: ["fss", "kf", "idoc"] },
    files: [
      "bom.csv",
      "aligned.dat",
      "german.csv",
      "headers.csv",
      "report.csv",
      "unicode.txt",
      "survey.xlsx",
    ],
  },
  {
    use: { texts: ["source"], numbers: ["Fe", "Mn", "P"] },
    files: ["french.csv", "thousands.csv", "with-totals.csv", "detection.csv"],
  },
];

test.skipIf(!hasShared)(needsShared("every form of a lab's table gives the same cells"), () => {
  for (const { use, files } of FORMS) {
    const [first, ...others] = files.map((name) => {
      const found = readFile(path.join(SHARED, "cases/tables/in", name), use);
      return [...use.texts, ...use.numbers].map((column) => found[column]);
    });
    for (const other of others) expect(other).toEqual(first);
  }
});
