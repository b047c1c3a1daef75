// The table of docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { format } from "prettier";
import { ROOT } from "../support/files.ts";
import { digits } from "./rows.ts";

const PAGE = path.join(ROOT, "docs/performance.md");
const TABLE = /(?<=<!-- table -->\n)[^]*(?=<!-- end of table -->)/;
const HEADER = ["Workload", "Time, s", "Memory, MB", "Fastest peer", "Its time, s", "Ratio"];

export const cellsOf = ({ title, seconds, megabytes, peer, ratio }) => [
  title,
  digits(seconds),
  digits(megabytes),
  peer?.name ?? "",
  digits(peer?.seconds),
  ratio < 1 ? `**${digits(ratio)}, a loss**` : digits(ratio),
];

export function publishedRows() {
  const lines = TABLE.exec(fs.readFileSync(PAGE, "utf8"))[0].split("\n");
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
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`;
  const lines = [HEADER, HEADER.map(() => "-"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  const text = await format(
    [`Measured on ${machine}, with Node ${process.versions.node}.`, "", ...lines].join("\n"),
    { parser: "markdown" },
  );
  fs.writeFileSync(
    PAGE,
    fs.readFileSync(PAGE, "utf8").replace(TABLE, () => `\n${text}\n`),
  );
}
