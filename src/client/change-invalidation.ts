import { recordTypes } from './fields';
import {
  created,
  deleted,
  idOf,
  linked,
  linkNames,
  updated,
  type Invalidation,
  type StoredObject,
} from './invalidation';

/** Each field is `undefined` when the subscription did not select it. */
interface Change {
  action?: string;
  nodeType?: string;
  nodeId?: string;
  node?: unknown;
  link?: string | null;
  relatedIds?: string[];
}

/** What a change from the feed outdates. Where a field was not selected, each of its values is assumed. */
export function changeInvalidation(stored: StoredObject): Invalidation {
  const { action, nodeType, nodeId, node, link, relatedIds }: Change = stored;
  const id = nodeId ?? idOf(node);
  const ids = id === undefined ? undefined : [id];
  const ends = ids && relatedIds && [...ids, ...relatedIds];
  const types = recordTypes.filter((type) => nodeType === undefined || nodeType === type);
  const links = linkNames.filter((name) => link === undefined || link === name);
  const mayBe = (candidate: string): boolean => action === undefined || action === candidate;

  return [
    ...links.flatMap((name) => linked(name, ends)),
    ...(mayBe('CREATED') ? types.flatMap((type) => created(type, ids)) : []),
    ...(mayBe('UPDATED') ? types.flatMap((type) => updated(type, ids)) : []),
    ...(mayBe('DELETED') ? types.flatMap((type) => deleted(type, action ? ids : undefined)) : []),
    // Seen from a person, a relationship that was made, changed or removed is a change of that person's links.
    ...(links.includes('relationships') && nodeType !== 'Relationship'
      ? [...(mayBe('UPDATED') ? updated('Relationship') : []), ...(mayBe('UNLINKED') ? deleted('Relationship') : [])]
      : []),
  ];
}
