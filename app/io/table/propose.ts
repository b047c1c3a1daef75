// For the `suggest` of tools that read tables.
import type { TableOptions } from "../../contract/data.ts";
import { Refusal } from "../../contract/errors.ts";
import type { Table } from "./table.ts";

/** What `propose` gives, or nothing if the table is refused: the run will then say why. */
export function unlessRefused<Proposal extends object>(propose: () => Proposal): Partial<Proposal> {
  try {
    return propose();
  } catch (error) {
    if (error instanceof Refusal) return {};
    throw error;
  }
}

/** Names the worksheet that the tool would read, so that the dialog's preview shows that one. */
export function proposeSheet({ sheet: { workbook } }: Table): { tableOptions?: TableOptions } {
  return workbook && workbook.sheets.length > 1 ? { tableOptions: { sheet: workbook.sheet } } : {};
}
