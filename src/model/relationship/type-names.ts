import {
  Direction,
  sql,
  StemmaError,
  type JsonObject,
  type LinkSelection,
  type Operation,
  type Sql,
} from '../../shapes';
import { RelationshipType } from './relationship';

export interface TypeNames {
  id: string;
  name: string;
  inverseName: string | null;
}

/** There are few types, so an operation reads their names once. */
export function typeNames(operation: Operation): Promise<Map<string, TypeNames>> {
  return operation.once(typeNames, async () => {
    const types = await operation.query<TypeNames>(
      sql`select id, name, inverse_name as "inverseName" from ${await operation.visible(RelationshipType)} type order by id`,
    );
    return new Map(types.map((type) => [type.id, type]));
  });
}

/** A type's name as one end of a relationship sees it. */
export async function typeLabel(operation: Operation, typeId: string, isToEnd: boolean): Promise<string> {
  const { name, inverseName } = (await typeNames(operation)).get(typeId)!;
  return (isToEnd && inverseName) || name;
}

/** The type behind a name, and whether that was its inverse name, so that the ends are swapped. */
export async function findType(operation: Operation, name: string): Promise<{ id: string; swapped: boolean }> {
  const wanted = name.toLowerCase();
  for (const type of (await typeNames(operation)).values()) {
    const swapped = type.inverseName?.toLowerCase() === wanted;
    if (swapped || type.name.toLowerCase() === wanted) return { id: type.id, swapped };
  }
  throw new StemmaError('NOT_FOUND', `No relationship type is named ${JSON.stringify(name.slice(0, 100))}.`);
}

export interface RelationshipFilter {
  types?: string[] | null;
  direction?: Direction | null;
  attributes?: JsonObject | null;
}

export async function selectRelationships(
  operation: Operation,
  { types, direction, attributes }: RelationshipFilter,
): Promise<LinkSelection> {
  const named = types && (await Promise.all(types.map((name) => findType(operation, name))));
  const condition = (stored: Direction, opposite: Direction): boolean | Sql => {
    const follows = (swapped: boolean): boolean => direction !== (swapped ? stored : opposite);
    const contains = attributes ? sql`link.attributes @> ${attributes}::jsonb` : undefined;
    if (!named) return follows(false) && (contains ?? true);
    const ids = named.filter(({ swapped }) => follows(swapped)).map(({ id }) => id);
    const ofType = sql`link.type_id = any((select ${ids}::bigint[])::bigint[])`;
    return contains ? sql`${ofType} and ${contains}` : ofType;
  };
  return {
    outgoing: condition(Direction.OUTGOING, Direction.INCOMING),
    incoming: condition(Direction.INCOMING, Direction.OUTGOING),
  };
}
