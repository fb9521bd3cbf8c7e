import { loadRecords } from '../../core/loaders/load-records';
import { resolveRefs } from '../../core/loaders/resolve-refs';
import type { Operation } from '../../core/operation/operation';
import type { Ref } from '../../core/schema/input-types';
import { keepingTo, type LinkValues } from './follow';
import { kinshipName } from './kinship-name';
import { nearestAncestors } from './reads/nearest-ancestors';
import type { Shape } from './shape';

export interface KinshipInput {
  of: Ref;
  to: Ref;
  /** Follows only the links whose properties each have one of the listed values. */
  follow?: LinkValues;
}

/** What one record is to another. */
export interface Kin<T> {
  /** In lower-case English without gender, such as "second cousin once removed". */
  name: string;
  /** The links from `of` up to the ancestors, and from them down to `to`. */
  up: number;
  down: number;
  ancestors: T[];
}

export async function findKinship<T>(operation: Operation, shape: Shape, input: KinshipInput): Promise<Kin<T> | null> {
  const followed = keepingTo(shape, input.follow ?? {});
  const [of, to] = await resolveRefs(operation, shape.node, [input.of, input.to]);
  const nearest = await nearestAncestors(operation, followed, of, to);
  if (!nearest) return null;
  const { up, down, ids } = nearest;
  return { name: kinshipName(nearest), up, down, ancestors: await loadRecords<T>(operation, shape.node, ids) };
}
