// A drawing that is not saved yet, with an undo of its own.
import { computed, ref, shallowRef } from "vue";
import type { Crs } from "../../../app/contract/data.ts";
import type { Feature, Field, FieldValue, Geometry } from "../../../app/contract/geometry.ts";
import { addLayer, withMovedFiles } from "../../../app/common/project-edits.ts";
import type { Layer } from "../../../app/contract/project.ts";
import type { Drawing } from "../../../app/contract/services/map.ts";
import { describeSource } from "../../layers/source-info.ts";
import { api } from "../../platform/api.ts";
import { useProject } from "../../project/store.ts";
import type { DrawRequest } from "../store.ts";
import { writeDrawnLayer } from "./drawn-layer.ts";

const FIRST_FIELDS: Field[] = [
  { name: "id", type: "integer" },
  { name: "name", type: "text" },
];

export function useDraft({ geometry, layerId }: DrawRequest, crs: Crs | null) {
  const store = useProject();
  const versions = shallowRef<Drawing[]>([{ geometry, fields: FIRST_FIELDS, features: [] }]);
  const version = ref(0);
  const drawing = computed(() => versions.value[version.value]);
  /** The feature whose attributes are shown. */
  const chosen = ref(-1);
  const edited = () => store.project.layers.find(({ id }) => id === layerId);

  function change(changes: Partial<Drawing>): void {
    versions.value = [
      ...versions.value.slice(0, version.value + 1),
      { ...drawing.value, ...changes },
    ];
    version.value++;
  }

  function changeFeatures(changes: Map<number, Partial<Feature>>): void {
    change({
      features: drawing.value.features.map((old, i) =>
        changes.has(i) ? { ...old, ...changes.get(i) } : old,
      ),
    });
  }

  function add(shape: Geometry): void {
    const { features } = drawing.value;
    const id =
      features.reduce((last, { attributes }) => Math.max(last, Number(attributes.id) || 0), 0) + 1;
    change({ features: [...features, { geometry: shape, attributes: { id } }] });
    chosen.value = features.length;
  }

  function setValue(field: string, value: FieldValue): void {
    const attributes = { ...drawing.value.features[chosen.value].attributes, [field]: value };
    changeFeatures(new Map([[chosen.value, { attributes }]]));
  }

  function removeChosen(): void {
    change({ features: drawing.value.features.filter((_, i) => i !== chosen.value) });
    chosen.value = -1;
  }

  function removeField(name: string): void {
    const { fields, features } = drawing.value;
    const without = ({ geometry, attributes: { [name]: _, ...attributes } }: Feature) => ({
      geometry,
      attributes,
    });
    change({
      fields: fields.filter((field) => field.name !== name),
      features: features.map(without),
    });
  }

  async function load(): Promise<void> {
    const source = edited()?.source;
    if (source) versions.value = [await api.map.readDrawing({ source, crs })];
  }

  /**
   * Each save is a new file, to which all that used the old one is pointed. So undo has the old one
   * to go back to, and the runs that read it are marked as out of date. Data that was not drawn here
   * stays as it is, and is switched off under its edited copy.
   */
  async function save(name: string): Promise<Layer> {
    const old = edited()?.source;
    const fileCrs = old ? (await describeSource(old)).crs : crs;
    const layer = await writeDrawnLayer(store.file.path, { ...drawing.value, name, crs }, fileCrs);
    if (old && edited()!.drawn) {
      const moved = withMovedFiles(store.project, [[old.path, layer.source.path]]);
      moved.layers.find(({ id }) => id === layerId)!.name = name;
      store.edit(`Edit ${name}`, () => moved);
      return edited()!;
    }
    store.edit(`Draw ${name}`, (draft) => {
      const original = draft.layers.find(({ id }) => id === layerId);
      if (original) original.visible = false;
      addLayer(draft, { ...layer, style: edited()?.style ?? layer.style });
    });
    return store.project.layers[0];
  }

  return {
    drawing,
    chosen,
    changed: computed(() => version.value > 0),
    canRedo: computed(() => version.value < versions.value.length - 1),
    undo: () => version.value--,
    redo: () => version.value++,
    addField: (field: Field) => change({ fields: [...drawing.value.fields, field] }),
    add,
    changeFeatures,
    setValue,
    removeChosen,
    removeField,
    load,
    save,
  };
}

export type Draft = ReturnType<typeof useDraft>;
