// The one place where an editor's JSON takes on the types of its module's shared folder.
import { computed, type ComputedRef } from "vue";
import { asList } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { Json } from "../../../app/contract/data.ts";
import type { Glance } from "../../../app/contract/tool.ts";
import { useForm } from "../form.ts";

/** The `data` of a preview, which the tool must build as the same type. */
export function previewData<Data>(glance: Glance | undefined): Data | undefined {
  return glance?.data as Data | undefined;
}

/**
 * Follows the `data` of the dialog's preview. There is no preview while a field is half typed, and
 * with `keep` the last one then stands.
 */
export function usePreviewData<Data>({ keep = false } = {}): ComputedRef<Data | undefined> {
  const form = useForm();
  return computed((last) => previewData<Data>(form.preview.value) ?? (keep ? last : undefined));
}

/** The objects in a list's value. They are not checked yet, so `Row` should allow for gaps. */
export function rowsOf<Row extends Json>(value: Json | undefined): Row[] {
  return asList(value).filter(isRecord) as Row[];
}
