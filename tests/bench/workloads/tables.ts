import assert from "node:assert";
import path from "node:path";
import { openTable } from "../../../app/io/table/index.ts";
import { TextFile } from "../../../app/io/text/text-file.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { bestOf, hasPackages, pythonPeer, timeCommand } from "../measure.ts";

const ROWS = 1_000_000;
const DECIMALS = [2, 2, 3, 4, 6, 0, 1, 5];

const PEERS = [
  {
    label: "pandas read_csv",
    needs: "python3-pandas",
    command: (...args) => pythonPeer("read-csv", ...args),
  },
  {
    label: "data.table fread",
    needs: "r-cran-data.table",
    command: (...args) => ["Rscript", path.join(import.meta.dirname, "../peers/fread.R"), ...args],
  },
];

/** Gives the sum of the first column. */
function writeTable(file, separator, mark) {
  const random = new Random(1);
  const text = new TextFile(file);
  text.write(`${DECIMALS.map((_, i) => `v${i + 1}`).join(separator)}\n`);
  let sum = 0;
  for (let row = 0; row < ROWS; row++) {
    const cells = DECIMALS.map((decimals) => (5000 * random.uniform()).toFixed(decimals));
    sum += Number(cells[0]);
    text.write(`${cells.map((cell) => cell.replace(".", mark)).join(separator)}\n`);
  }
  text.close();
  return sum;
}

const reading = (form, separator, mark) => ({
  name: `Reading a CSV of 1,000,000 rows and 8 columns, ${form}`,
  async measure(folder) {
    const file = path.join(folder, "table.csv");
    const sum = writeTable(file, separator, mark);
    const own = bestOf(() => {
      const started = performance.now();
      const table = openTable(file);
      const data = table.read({ numbers: table.columns });
      const seconds = (performance.now() - started) / 1000;
      assert.equal(
        data.numbers(table.columns[0]).reduce((a, b) => a + b),
        sum,
      );
      return { seconds };
    });
    const peers = PEERS.filter(({ needs }) => hasPackages([needs])).map(({ label, command }) => {
      const once = () => ({
        seconds: Number(timeCommand(command(file, separator, mark), folder).stdout),
      });
      return { label, value: bestOf(once).seconds, unit: "s" };
    });
    return [{ label: "Thalweg", value: own.seconds, unit: "s" }, ...peers];
  },
});

export default [reading("commas", ",", "."), reading("semicolons and decimal commas", ";", ",")];
