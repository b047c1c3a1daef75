// The page of a layer's table that is in sight.
import { computed, ref, shallowRef, watch } from "vue";
import type { Source } from "../../app/contract/data.ts";
import type { RowQuery } from "../../app/contract/services/data.ts";
import { sourceKey } from "../layers/source-info.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";

export const PAGE_ROWS = 100;

export function usePaging(source: () => Source, selected: () => number[]) {
  const filter = ref("");
  const sort = shallowRef<RowQuery["sort"]>();
  const selectedOnly = ref(false);
  const place = shallowRef<{ offset: number; reveal?: number }>({ offset: 0 });

  const query = computed(() => ({
    source: source(),
    filter: filter.value,
    sort: sort.value,
    only: selectedOnly.value ? selected() : undefined,
  }));
  watch([filter, sort, selectedOnly], () => (place.value = { offset: 0 }));

  const {
    value: page,
    problem,
    waiting,
  } = useAnswer(
    () => ({ ...query.value, ...place.value, limit: PAGE_ROWS, version: sourceKey(source()) }),
    api.data.tablePage,
    120,
  );

  /** Rising, then falling, then as in the file. */
  function sortBy(column: number): void {
    const isSame = sort.value?.column === column;
    sort.value = isSame && sort.value?.descending ? undefined : { column, descending: isSame };
  }

  function reveal(row: number): void {
    if (page.value?.rows.some((each) => each.row === row)) return;
    place.value = { offset: page.value?.offset ?? 0, reveal: row };
  }

  const goTo = (offset: number) => void (place.value = { offset });
  return { filter, sort, selectedOnly, query, page, problem, waiting, sortBy, reveal, goTo };
}
