// A filter goes over a cloud several times. As far as memory allows, its coordinates are decoded
// and moved only once.
import { Batch, XYZ, type Cloud } from "../../io/cloud/index.ts";
import { memoryBudget } from "../../io/memory.ts";

const MOST_BYTES = 2 ** 28;

/** The same cloud. A reading of coordinates alone comes from memory, for the blocks that fit there. */
export function withHeldCoordinates(cloud: Cloud): Cloud {
  const held: (Record<string, Float64Array> | undefined)[] = [];
  let room = Math.min(MOST_BYTES, memoryBudget() / 8);

  function hold(batch: Batch, block: number): Batch {
    const columns = held[block];
    if (columns) {
      const find = (name: string) => (Object.hasOwn(columns, name) ? columns[name] : batch.find(name));
      return new Batch(batch.count, find, batch.records);
    }
    room -= 24 * batch.count;
    if (room >= 0) held[block] = Object.fromEntries(XYZ.map((name) => [name, batch.column(name)]));
    return batch;
  }

  return {
    ...cloud,
    *batches({ blocks = [...cloud.blocks.keys()], attributes, feedback } = {}) {
      const onlyCoordinates = attributes?.every((name) => XYZ.some((axis) => axis === name));
      const firstUnheld = onlyCoordinates ? blocks.findIndex((block) => !held[block]) : 0;
      let place = 0;
      for (; place < (firstUnheld < 0 ? blocks.length : firstUnheld); place++) {
        yield Batch.ofColumns(held[blocks[place]]!);
      }
      const rest = { blocks: blocks.slice(place), attributes: attributes && [...attributes, ...XYZ], feedback };
      for (const batch of cloud.batches(rest)) yield hold(batch, blocks[place++]);
    },
  };
}
