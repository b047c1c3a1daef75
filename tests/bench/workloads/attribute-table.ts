import path from "node:path";
import { serve } from "../../support/serve.ts";
import { writeTrees } from "../inputs.ts";

export default [
  {
    name: "The table of a million features",
    async measure(folder) {
      const source = { kind: "vector", path: writeTrees(folder) };
      const server = await serve([], { home: path.join(folder, "home"), cwd: folder });
      async function timed(label, query, firstTree, limit) {
        const started = performance.now();
        const page = await server.call("data.tablePage", {
          source,
          offset: 0,
          limit: 100,
          ...query,
        });
        if (page.rows[0].cells[0] !== firstTree)
          throw new Error(`${label}: the wrong row is first.`);
        return { label, value: (performance.now() - started) / 1000, unit: "s", limit };
      }
      try {
        return [
          await timed("first page", {}, "T0", 2),
          await timed(
            "first sort, which reads it",
            { sort: { column: 2, descending: true } },
            "T499",
          ),
          await timed("sort by numbers", { sort: { column: 1, descending: false } }, "T0", 2),
          await timed("sort by text", { sort: { column: 0, descending: true } }, "T999999"),
          await timed("filter", { filter: "plot = 7" }, "T7", 2),
        ];
      } finally {
        await server.stop();
      }
    },
  },
];
