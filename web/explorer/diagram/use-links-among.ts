import { useMemo, type ReactNode } from 'react';
import { LinksAmongDocument, type LinksAmongQuery } from '../generated/operations';
import { useLiveQuery } from '../ui/use-live-query';

type Relationship = LinksAmongQuery['people']['nodes'][number]['connections']['edges'][number]['relationship'];

/** Every relationship that has both its ends among these people, once each. */
export function useLinksAmong(ids: string[]): { links: Relationship[] | undefined; fallback: ReactNode } {
  const { data, fallback } = useLiveQuery(LinksAmongDocument, ids.length > 0 ? { ids } : undefined);
  const links = useMemo(() => {
    const all = data?.people.nodes.flatMap(({ connections }) => connections.edges.map((edge) => edge.relationship));
    // The result for an earlier set of people stays until the next one arrives.
    const current = all?.filter(({ from, to }) => ids.includes(from.id) && ids.includes(to.id));
    return current && [...new Map(current.map((link) => [link.id, link])).values()];
  }, [data, ids.join()]);
  return { links, fallback };
}
