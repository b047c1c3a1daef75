import fs from "node:fs";
import path from "node:path";
import { openTable } from "../../app/io/table/index.ts";
import { scratchFolder } from "./files.ts";
import { rasterFile, rowsOf } from "./run-tool.ts";

/** The rows of a run's results.csv, as texts by header. */
export function resultRows(folder) {
  const table = openTable(path.join(folder, "results.csv"));
  const data = table.read({ texts: table.columns });
  return Array.from({ length: data.length }, (_, row) =>
    Object.fromEntries(table.columns.map((column) => [column.header, data.texts(column)[row]])),
  );
}

/**
 * A command that clips 100 m² of level ground once, and compares it with four surveys that are 1 to
 * 4 m higher. Piece 0 is the clipping, and the others are the rows.
 */
export function surveysToCompare() {
  const [data, cwd] = [scratchFolder(), scratchFolder()];
  const out = path.join(cwd, "out");
  const raise = (name, height) =>
    fs.copyFileSync(rasterFile(rowsOf(20, 20, () => 50 + height)), path.join(data, `${name}.tif`));
  ["ground", "a", "b", "c", "d"].forEach(raise);
  const steps = {
    area: {
      tool: "geo.clip",
      params: { raster: { $path: "ground.tif" }, extent: [500000, 5200000, 500010, 5200010] },
    },
    change: {
      tool: "geo.dem-difference",
      params: { before: { $output: "area.raster" }, after: { $input: "survey" } },
    },
  };
  const [file, table] = ["study.json", "surveys.csv"].map((name) => path.join(data, name));
  fs.writeFileSync(file, JSON.stringify({ version: 1, inputs: { survey: {} }, steps }));
  fs.writeFileSync(table, "site,survey\na,a.tif\nb,b.tif\nc,c.tif\nd,d.tif\n");

  const namesIn = (folder) => (fs.existsSync(folder) ? fs.readdirSync(folder) : []);
  function piecesFolder() {
    const kept = path.join(cwd, ".out.pieces");
    return path.join(kept, namesIn(kept).find((name) => /^\w+$/.test(name)) ?? "none");
  }
  return {
    cwd,
    out,
    args: ["workflow", file, "--each", table, "--out", "out", "--json"],
    raise,
    finished: () => namesIn(piecesFolder()).map(Number).filter(Number.isInteger),
    /** A mark comes through to the results only if its piece is not made again. */
    mark(pieces) {
      for (const piece of pieces)
        fs.writeFileSync(path.join(piecesFolder(), `${piece}/outputs/mark`), "");
    },
    marked: () => namesIn(out).filter((name) => fs.existsSync(path.join(out, name, "mark"))),
    volumes: () => resultRows(out).map((row) => Number(row["change.netVolume"])),
  };
}
