import type { TypedDocumentNode } from '@apollo/client';
import type { ReactNode } from 'react';
import {
  SearchCategoriesDocument,
  SearchItemsDocument,
  SearchPeopleDocument,
  type PagingFragment,
  type SearchCategoriesQuery,
  type SearchItemsQuery,
  type SearchItemsQueryVariables,
  type SearchPeopleQuery,
} from '../generated/operations';
import { personNote } from '../people/person-note';
import { useLiveQuery } from '../ui/use-live-query';
import { recordPath } from './record-link';

const documents = { Category: SearchCategoriesDocument, Person: SearchPeopleDocument, Item: SearchItemsDocument };

export type Searchable = keyof typeof documents;
type Found = (SearchCategoriesQuery | SearchPeopleQuery | SearchItemsQuery)['results']['nodes'][number];
type Results = { results: { totalCount: number; nodes: Found[]; pageInfo: PagingFragment } };

export interface Hit {
  id: string;
  name: string;
  /** Tells records of the same name apart. */
  note: string;
}

export interface Search {
  hits: Hit[] | undefined;
  total: number;
  fallback: ReactNode;
  loadMore?: () => Promise<unknown>;
}

/** How the records of one type are found and opened. */
export interface Finder {
  nouns: [one: string, many: string];
  pathOf(id: string): string;
  useSearch(text: string, first: number): Search;
}

const nouns: Record<Searchable, Finder['nouns']> = {
  Category: ['category', 'categories'],
  Person: ['person', 'people'],
  Item: ['item', 'items'],
};

export function finderOf(type: Searchable | Finder): Finder {
  if (typeof type !== 'string') return type;
  return {
    nouns: nouns[type],
    pathOf: (id) => recordPath(type, id),
    useSearch: (text, first) => useSearch(type, text, first),
  };
}

function noteOf(record: Found): string {
  if (record.__typename === 'Person') return personNote(record) || (record.key ?? '');
  if (record.__typename === 'Item') return record.key ?? '';
  return [record.parent?.parent?.name, record.parent?.name].filter(Boolean).join(' › ') || 'Top level';
}

/** Records whose name holds `text`; all records for an empty text. */
export function useSearch(type: Searchable, text: string, first: number): Search {
  const document = documents[type] as TypedDocumentNode<Results, SearchItemsQueryVariables>;
  const { data, fallback, fetchMore } = useLiveQuery(document, { where: text ? { search: text } : null, first });
  const pageInfo = data?.results.pageInfo;
  return {
    hits: data?.results.nodes.map((record) => ({ id: record.id, name: record.name, note: noteOf(record) })),
    total: data?.results.totalCount ?? 0,
    fallback,
    loadMore: pageInfo?.hasNextPage ? () => fetchMore({ after: pageInfo.endCursor }) : undefined,
  };
}
