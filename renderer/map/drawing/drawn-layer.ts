// From a drawing to a file among a project's results, and the layer that shows it.
import type { Crs } from "../../../app/contract/data.ts";
import type { OpenDrawing } from "../../../app/contract/services/host.ts";
import { api } from "../../platform/api.ts";

export async function writeDrawnLayer(
  projectPath: string,
  drawing: OpenDrawing,
  fileCrs: Crs | null,
) {
  const folder = await api.host.newDataFolder({ projectPath, name: "drawn" });
  const path = await api.map.writeDrawing({ ...drawing, folder, fileCrs });
  const style =
    drawing.geometry === "polygon" ? { kind: "vector" as const, hollow: true } : undefined;
  return { name: drawing.name, source: { kind: "vector" as const, path }, style, drawn: true };
}
