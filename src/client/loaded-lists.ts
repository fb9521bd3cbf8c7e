// What the cache tells `keepPages`: which lists of which query were paged, and how far.
import type { FieldNode } from 'graphql';
import { storeKey } from './store-key';

/** Kept in the `storage` that Apollo Client gives each field of each record, which outlives the field's eviction. */
export interface LoadedList {
  /** The sizes of the pages that were loaded, added up. */
  span?: number;
}

type ByVariables = Map<string, LoadedList>;

/** How many sets of variables one field remembers. The list that was paged longest ago returns to its first page. */
const VARIABLES_KEPT = 500;

// A field is known by the node of its name, which stays the same object when Apollo Client transforms a document.
const caches = new WeakMap<object, WeakMap<object, ByVariables>>();

const keyOf = (variables: object | undefined): string => storeKey('', { ...variables });

/** Notes that `keepPages` sees this field's requests, and so can make them longer. */
export function noteField(cache: object, field: FieldNode): void {
  const fields = caches.get(cache) ?? new WeakMap<object, ByVariables>();
  caches.set(cache, fields);
  if (!fields.has(field.name)) fields.set(field.name, new Map());
}

/** The list that this field showed with these variables, if it went beyond one page. */
export function findLoaded(cache: object, field: FieldNode | null, variables?: object): LoadedList | undefined {
  const lists = field && caches.get(cache)?.get(field.name);
  return lists?.size ? lists.get(keyOf(variables)) : undefined;
}

export function noteLoaded(
  { cache, field, variables }: { cache: object; field: FieldNode | null; variables?: object },
  list: LoadedList,
  span: number,
): void {
  const lists = field && caches.get(cache)?.get(field.name);
  if (!lists) return;
  list.span = Math.max(span, list.span ?? 0);
  const key = keyOf(variables);
  lists.delete(key);
  lists.set(key, list);
  if (lists.size > VARIABLES_KEPT) lists.delete(lists.keys().next().value!);
}
