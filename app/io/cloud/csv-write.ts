import { CsvWriter } from "../table/index.ts";
import { XYZ } from "./attributes.ts";
import type { Batch } from "./batch.ts";
import type { Cloud } from "./cloud.ts";
import { writePrjBeside } from "./wkt.ts";
import { asDecimals, chosenAttributes, scaleOf } from "./writer.ts";
import type { CloudOutputOptions, CreateWriter } from "./writer.ts";

export function prepareCsv(cloud: Cloud, options: CloudOutputOptions): CreateWriter {
  const attributes = chosenAttributes(cloud, options);
  const steps = scaleOf(options);

  function columnsOf(batch: Batch): Float64Array[] {
    return attributes.map((attribute) => {
      const values = batch.column(attribute.name);
      const scale = steps?.[XYZ.findIndex((axis) => axis === attribute.name)];
      if (scale === undefined) return asDecimals(values, attribute);
      const rounded = values.map((value) => Math.round(value / scale) * scale);
      return asDecimals(rounded, { ...attribute, scale });
    });
  }

  return (path) => {
    const names = attributes.map(({ name }) => name);
    const [table, row] = [new CsvWriter(path, names), new Float64Array(names.length)];
    let count = 0;
    writePrjBeside(path, cloud);
    return {
      write(batch) {
        const columns = columnsOf(batch);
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
