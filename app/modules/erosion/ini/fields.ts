// Builders for the ini's keys. A key is declared like a tool's parameter, so the same checks and
// the same fields of the dialog serve both.
import { p } from "../../../sdk/params.ts";

export const flag = (label: string, help: string, on = false) =>
  p.boolean({ label, help, default: on });

/** A raster's name, or a number that stands for a constant map. */
export const map = (label: string, help: string) => p.path(["raster"], { label, help });

export const table = (label: string, help: string) => p.path(["table"], { label, help });

export const amount = (label: string, unit: string | undefined, help: string) =>
  p.number({ label, unit, help, min: 0 });

export const positive = (label: string, unit: string | undefined, help: string) =>
  p.number({ label, unit, help, above: 0 });

export const percent = (label: string, help: string) =>
  p.number({ label, help, unit: "%", min: 0, max: 100 });
