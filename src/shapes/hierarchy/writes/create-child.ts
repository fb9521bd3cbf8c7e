import { raw } from '@mikro-orm/postgresql';
import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveNamedRefs } from '../../../core/loaders/resolve-refs';
import type { Column } from '../../../core/metadata/column';
import { propertyValue } from '../../../core/metadata/references';
import type { Operation } from '../../../core/operation/operation';
import type { Position, Ref } from '../../../core/schema/input-types';
import { createRecord } from '../../record/create-record';
import { scopeNames, type ScopeValues } from '../scope';
import type { Shape } from '../shape';
import { link, move, type Ends } from './change-parents';
import { findPosition } from './find-position';
import { lock, lockScope } from './lock';
import { storedParent } from './stored-parent';

export interface PlaceInput {
  parent?: Ref | null;
  position?: Position | null;
  /** For a root of a hierarchy with a scope: the value of each of its properties. A relation's is its primary key. */
  scope?: object;
}

export interface CreateInput extends Omit<PlaceInput, 'scope'> {
  /** The new record's properties. */
  values: object;
  /** In a graph, the properties of its link. */
  linkValues?: object;
}

/** Takes the lock for a new record, and finds its parent's primary key and a free position. */
export async function findPlace(
  operation: Operation,
  shape: Shape,
  input: PlaceInput,
): Promise<{ parent: string | null; position: string | undefined }> {
  const scope = await lockPlace(operation, shape, input);
  const { parent = null } = await resolveNamedRefs(operation, shape.node, { parent: input.parent });
  return { parent, position: await findPosition(operation, shape, { parent, scope }, input.position) };
}

/** Locks the scope of the parent or, for a root, the one that is given, and returns it. */
export async function lockPlace(operation: Operation, shape: Shape, input: PlaceInput): Promise<ScopeValues> {
  if (input.parent || shape.scope.length === 0) return lock(operation, shape, [input.parent]);
  const scope = scopeIn(shape, input.scope ?? {});
  if (!scope) throw new StemmaError('BAD_USER_INPUT', `The place of a root needs its ${scopeNames(shape.scope)}.`);
  await lockScope(operation, shape, scope);
  return scope;
}

/** The scope that these properties name, if they name all of it. */
function scopeIn({ scope }: Shape, values: object): ScopeValues | undefined {
  const given = scope.map((column): unknown => Reflect.get(values, column.name));
  if (given.includes(undefined)) return undefined;
  return given.map((value, index) => (value === null ? null : scope[index].toText(value)));
}

/** Creates a record through MikroORM, in its place. It takes its parent's scope. */
export async function createChild(
  operation: Operation,
  shape: Shape,
  input: CreateInput,
): Promise<Ends & { created: string[] }> {
  const ends = await insertInPlace(operation, shape, input);
  return { ...ends, created: [ends.record] };
}

async function insertInPlace(operation: Operation, shape: Shape, input: CreateInput): Promise<Ends> {
  const { node, position } = shape;
  const values: Record<string, unknown> = { ...input.values };
  const scope = await lock(operation, shape, [input.parent]);
  scope.forEach((text, index) => {
    const column = shape.scope[index];
    if (values[column.name] === undefined) values[column.name] = propertyValue(operation.catalog, column, text);
  });
  const refTo = (id: string): Ref => ({ id: node.publicId(id) });
  if (!shape.inline) {
    if (!input.parent && Object.values(input.linkValues ?? {}).some((value) => value !== undefined))
      throw new StemmaError('BAD_USER_INPUT', "A link's values need a `parent`.");
    const id = await createRecord(operation, node, values);
    const place = { record: refTo(id), position: input.position };
    if (input.parent) return link(operation, shape, { ...place, parent: input.parent, values: input.linkValues });
    return input.position ? move(operation, shape, place) : { record: id };
  }

  const isNumbered = !!position && values[position.name] !== undefined;
  if (isNumbered && input.position)
    throw new StemmaError('BAD_USER_INPUT', `Give \`position\` or the ${position.name}, not both.`);
  if (!input.parent && !scopeIn(shape, values)) {
    // A hook or a default will give this root its scope, so its siblings are known only once it is stored.
    const isPlaced = !!input.position || (shape.integerPosition && !isNumbered);
    if (position && !isNumbered) values[position.name] = shape.integerPosition ? position.fromText('0') : raw('null');
    const record = await createRecord(operation, node, values);
    return isPlaced ? move(operation, shape, { record: refTo(record), position: input.position }) : { record };
  }
  const place = await findPlace(operation, isNumbered ? { ...shape, position: undefined } : shape, {
    ...input,
    scope: values,
  });
  const parent = await storedParent(operation, shape, place.parent);
  const stored: [Column, string][] = [];
  if (parent !== null) stored.push([shape.parent, parent]);
  if (place.position !== undefined) stored.push([position!, place.position]);
  return { record: await createRecord(operation, node, values, stored), newParent: place.parent };
}
