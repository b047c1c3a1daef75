// Purpose-made fields. A parameter with `editor: "table-options"` gets TableOptionsEditor.vue of
// this folder, with no listing. An editor takes `ControlProps` and emits `ControlEmits`
// (../fields/control.ts). `useForm()` gives it the other values, `set`, `sourceOf` and the tool's
// `preview`, and `<ParamControl :spec="{ ...spec, editor: undefined }">` is the generated field.
import { defineAsyncComponent, type Component } from "vue";

const editors = new Map(
  Object.entries(import.meta.glob<{ default: Component }>("./*Editor.vue")).map(([file, load]) => [
    file.replace(/^\.\/|Editor\.vue$/g, "").toLowerCase(),
    defineAsyncComponent(load),
  ]),
);

export function findEditor(name = ""): Component | undefined {
  return editors.get(name.replaceAll("-", "").toLowerCase());
}
