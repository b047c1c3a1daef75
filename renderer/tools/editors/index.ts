// The registry of purpose-made fields, and the only way from the rest of the window to a module's.
// `editor: "table-options"` finds TableOptionsEditor.vue, here or in a folder of renderer/modules.
// See "An editor" in docs/adding-a-tool.md.
import { defineAsyncComponent, type Component } from "vue";
import { stem } from "../../../app/common/paths.ts";

const files = import.meta.glob<{ default: Component }>([
  "./*Editor.vue",
  "../../modules/*/*Editor.vue",
  "../../workflows/*Editor.vue",
]);

const editors = new Map(
  Object.entries(files).map(([file, load]) => [
    stem(file).toLowerCase(),
    defineAsyncComponent(load),
  ]),
);

export function findEditor(name = ""): Component | undefined {
  return editors.get(`${name.replaceAll("-", "").toLowerCase()}editor`);
}
