import { CsvWriter } from "../table/index.ts";
import type { Cloud } from "./cloud.ts";
import { writePrjBeside } from "./wkt.ts";
import { asDecimals, chosenAttributes, roundedTo, scaleOf } from "./writer.ts";
import type { CloudOutputOptions, CreateWriter } from "./writer.ts";

export function prepareCsv(cloud: Cloud, options: CloudOutputOptions): CreateWriter {
  const attributes = chosenAttributes(cloud, options);
  const steps = scaleOf(options);

  return (path) => {
    const names = attributes.map(({ name }) => name);
    const [table, row] = [new CsvWriter(path, names), new Float64Array(names.length)];
    let count = 0;
    writePrjBeside(path, cloud);
    return {
      write(batch) {
        const points = roundedTo(steps, batch);
        const columns = attributes.map((each) => asDecimals(points.column(each.name), each));
        for (let i = 0; i < batch.count; i++) {
          for (let place = 0; place < row.length; place++) row[place] = columns[place][i];
          table.write(row);
        }
        count += batch.count;
      },
      close() {
        table.close();
        return count;
      },
    };
  };
}
