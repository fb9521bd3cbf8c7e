import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveNamedRefs } from '../../../core/loaders/resolve-refs';
import type { Operation } from '../../../core/operation/operation';
import type { Ref } from '../../../core/schema/input-types';
import { join, sql } from '../../../core/sql/sql';
import { namedTrail, trailOrder } from '../reads/path';
import type { Shape } from '../shape';
import type { Ends } from './change-parents';
import { lockPlace, type PlaceInput } from './create-child';
import { findPosition } from './find-position';

export interface EnsurePathInput extends Pick<PlaceInput, 'scope'> {
  path: string[];
  /** The record below which the path starts. Without one, its first name is a root's. */
  under?: Ref | null;
  /** Stores a record with this name at this place, and gives its primary key. */
  create(name: string, place: { parent: string | null; position: string | undefined }): Promise<string>;
}

/**
 * Follows the names as far as they lead, and creates the rest. It looks only once it has the lock, so a call that has
 * waited for another finds what that one created.
 */
export async function ensurePath(
  operation: Operation,
  shape: Shape,
  input: EnsurePathInput,
): Promise<Ends & { created: string[] }> {
  const { path } = input;
  if (path.length === 0) throw new StemmaError('BAD_USER_INPUT', 'A `path` needs at least one name.');
  const scope = await lockPlace(operation, shape, { parent: input.under, scope: input.scope });
  const under = (await resolveNamedRefs(operation, shape.node, { under: input.under })).under ?? null;
  const [found] = await operation.rows(sql`
    with recursive ${namedTrail(shape, await operation.view(), path, { under, scope })}
    select id, length from trail order by length desc, ${join(trailOrder(shape))} limit 1`);
  const missing = path.slice(Number(found?.length ?? 0));
  const { inputDepth } = operation.options.limits;
  if (missing.length > inputDepth)
    throw new StemmaError('LIMIT_EXCEEDED', `One call may create ${inputDepth} levels of a path at most.`);

  let record = found?.id ?? under;
  let newParent: string | null = null;
  const created: string[] = [];
  for (const name of missing) {
    newParent = record;
    record = await input.create(name, {
      parent: newParent,
      position: await findPosition(operation, shape, { parent: newParent, scope }, null),
    });
    created.push(record);
    await operation.flush();
  }
  return { record: record!, newParent, created };
}
