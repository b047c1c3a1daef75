// A table as a tool receives it. Its header row and worksheet depend on the columns that are sought,
// so it carries its reading options, and the tool opens it with its own request.
import path from "node:path";
import { unlessRefused } from "../../common/errors.ts";
import type { Source } from "../../contract/data.ts";
import { openTable, type Table, type TableRequest } from "../../io/table/index.ts";
import { p } from "../params.ts";
import { opened, sourceOf, type InputContext, type InputOptions } from "./input.ts";

export interface TableInput {
  path: string;
  /** The file's name, for messages. */
  name: string;
  /** With the reading options that its declaration `fills`, and its layer's CRS. */
  source: Source;
  /** Any `options` of the request are laid over the user's. Warnings go to the run. */
  open(request?: TableRequest): Table;
}

/** For a table that no parameter names, such as one that a model's settings refer to. */
export function openTableInput(given: string | Source, context: InputContext): TableInput {
  const source: Source =
    typeof given === "string"
      ? { kind: "table", path: given, crs: context.declaredCrs(given) }
      : given;
  return {
    path: source.path,
    name: path.basename(source.path),
    source,
    open: (request) =>
      openTable(source.path, {
        feedback: context,
        ...request,
        options: { ...source.tableOptions, ...request?.options },
      }),
  };
}

/** Give it `fills: { tableOptions: "tableOptions" }` where the tool has reading options. */
export const tableInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["table"], options), (file, scope) =>
    openTableInput(sourceOf("table", file, options, scope), scope.context),
  );

/** For `suggest`: nothing is proposed while no table is chosen, or if it is refused. The run says why. */
export async function proposeFrom<Proposal extends object>(
  opening: Promise<TableInput | undefined>,
  propose: (input: TableInput) => Proposal,
): Promise<Partial<Proposal>> {
  const input = await opening;
  return (input && unlessRefused(() => propose(input))) ?? {};
}
