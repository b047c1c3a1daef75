// The benchmark's tables as Markdown, and their place in docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { format } from "prettier";
import { ROOT } from "../support/files.ts";

const PAGE = path.join(ROOT, "docs/performance.md");
const TABLES = /(?<=<!-- tables -->\n)[^]*(?=<!-- end of tables -->)/;
const HEADERS = [
  ["Measurement", "Result", "Target"],
  [
    "Workload",
    "Command, s",
    "Work, s",
    "Peak, MB",
    "Peer, s",
    "Ratio",
    "Second core",
    "Tenfold",
    "Target",
  ],
];

export const lineOf = (cells) => `| ${cells.join(" | ")} |`;

/** A row goes to the table that has as many columns. */
export function tablesOf(rows) {
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`;
  const tables = HEADERS.map((header) => {
    const own = rows.filter((cells) => cells.length === header.length);
    return own.length ? [header, header.map(() => "-"), ...own].map(lineOf).join("\n") : "";
  });
  const text = [`Measured on ${machine}, with Node ${process.versions.node}.`, ...tables];
  return format(text.join("\n\n"), { parser: "markdown" });
}

export function publishedRows() {
  const lines = TABLES.exec(fs.readFileSync(PAGE, "utf8"))[0].split("\n");
  return lines
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter((cells) => cells.length > 0);
}

export async function publish(rows) {
  const tables = await tablesOf(rows);
  fs.writeFileSync(
    PAGE,
    fs.readFileSync(PAGE, "utf8").replace(TABLES, () => `\n${tables}\n`),
  );
}
