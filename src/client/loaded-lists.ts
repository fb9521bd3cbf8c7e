// What the cache tells `keepPages`: which lists of which query were paged, and how far.
import type { FieldFunctionOptions } from '@apollo/client';
import type { FieldNode } from 'graphql';
import { storeKey } from './store-key';

/** Kept in the `storage` that Apollo Client gives each field of each record, which outlives the field's eviction. */
export interface LoadedList {
  /** The sizes of the pages that were loaded, added up. */
  span?: number;
}

/** One query's use of a list. */
type Reader = Pick<FieldFunctionOptions, 'cache' | 'field' | 'variables'>;

/** Kept in the `storage` of a page that is not loaded yet: the lists that ended at its cursor, and their spans then. */
export interface NextPage {
  continues?: (Reader & { key: string; ownerId?: string; list: LoadedList; span: number })[];
}

type ByVariables = Map<string, LoadedList>;

/** How many sets of variables one field remembers. The list that was paged longest ago returns to its first page. */
const VARIABLES_KEPT = 500;

/** The server's largest page. */
const MAX_SPAN = 10_000;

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

export function noteLoaded({ cache, field, variables }: Reader, list: LoadedList, span: number): void {
  const lists = field && caches.get(cache)?.get(field.name);
  if (!lists) return;
  list.span = Math.min(MAX_SPAN, Math.max(span, list.span ?? 0));
  const key = keyOf(variables);
  lists.delete(key);
  lists.set(key, list);
  if (lists.size > VARIABLES_KEPT) lists.delete(lists.keys().next().value!);
}

/** Notes that the list being read ends where `next` starts. By the time that page comes, the list may be gone. */
export function noteEnd(options: FieldFunctionOptions, next: NextPage, span: number): void {
  const { cache, field, variables, storage: list, readField } = options;
  if (!field || !caches.get(cache)?.has(field.name)) return;
  const key = keyOf(variables);
  const ownerId = cache.identify({ __typename: readField<string>('__typename'), id: readField<string>('id') });
  const others = (next.continues ?? []).filter((each) => each.field?.name !== field.name || each.key !== key);
  next.continues = [...others, { cache, field, variables, key, ownerId, list, span }].slice(-VARIABLES_KEPT);
}

/** Counts a page that has come for the lists that it was to continue, whether or not it still fits their ends. */
export function noteContinued(next: NextPage, size: number, answers: (reader: Reader) => boolean): void {
  for (const { ownerId: id, list, span, ...reader } of next.continues?.splice(0).filter(answers) ?? []) {
    noteLoaded(reader, list, span + size);
    // A list that now ends elsewhere is not read again for this page, and only a read finds that it is too short.
    setTimeout(() =>
      reader.cache.modify({ id, fields: (value, { storage, INVALIDATE }) => (storage === list ? INVALIDATE : value) }),
    );
  }
}
