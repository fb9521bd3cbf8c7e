import {
  getArgumentValues,
  getNamedType,
  GraphQLError,
  isObjectType,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { fieldsByResponseKey } from '../../internals/graphql-subfields';
import { looksAhead } from '../../lists/page-batch';
import { pageQuery, type PageQuery } from '../../lists/page-query';
import type { ListSelection } from '../../lists/selection';
import { directFields, fieldNotes } from '../../metadata/field-notes';
import { Table } from '../../metadata/table';
import type { Operation } from '../../operation/operation';

/** Relations fetched with a root field. Those beyond are fetched by their loaders, a round trip each. */
const MOST_LEVELS = 8;

/** A root field of a query, or a relation below it. */
export interface Level {
  query: PageQuery;
  /** Its response keys from the root, joined by dots. */
  path: string;
  /** The index of the level whose records own this one's lists. */
  above?: number;
}

interface RelationPlace {
  path: string;
  field: GraphQLField<unknown, unknown>;
  fieldNodes: readonly FieldNode[];
}

/**
 * The root field and the relations that can go in its round trip, each after the level that it hangs on.
 * What is chosen depends on the query alone, never on the data.
 */
export function levelsBelow(operation: Operation, info: GraphQLResolveInfo, root: PageQuery): Level[] {
  const { fragments, variableValues } = info;
  const levels: Level[] = [{ query: root, path: String(info.path.key) }];
  const visit = (index: number, fieldNodes: readonly FieldNode[], type: unknown, oneOwner: boolean): void => {
    const { query, path } = levels[index];
    // Where owners share their records, each repeat would get its page again, while a loader asks once for each record.
    // A page that looks ahead has one row too many, to learn whether more follow. Nothing below that row is needed.
    if (!(oneOwner || query.list.seldomShared) || looksAhead(query)) return;
    for (const place of relationsOf(info, query, fieldNodes, type)) {
      if (levels.length > MOST_LEVELS) return;
      const { form, list } = fieldNotes(place.field)!.relation!;
      try {
        const args = getArgumentValues(place.field, place.fieldNodes[0], variableValues);
        const below = pageQuery(
          operation,
          { fieldNodes: place.fieldNodes, fragments, variableValues },
          form,
          list(operation.catalog, args),
          args,
        );
        levels.push({ query: below, path: `${path}.${place.path}`, above: index });
      } catch (error) {
        // The field's own resolver reports bad arguments, in the right place and only if it is reached.
        if (error instanceof GraphQLError) continue;
        throw error;
      }
      visit(levels.length - 1, place.fieldNodes, getNamedType(place.field.type), oneOwner && query.form === 'one');
    }
  };
  if (info.parentType === info.schema.getQueryType() && !info.path.prev)
    visit(0, info.fieldNodes, getNamedType(info.returnType), true);
  return levels;
}

const known = new WeakMap<ListSelection, RelationPlace[]>();

/** The relations selected on a list's records, but only those that nothing wraps: no roles, no middleware. */
function relationsOf(
  info: GraphQLResolveInfo,
  { form, list, selection }: PageQuery,
  fieldNodes: readonly FieldNode[],
  type: unknown,
): RelationPlace[] {
  if (known.has(selection)) return known.get(selection)!;
  const places: RelationPlace[] = [];
  const record = list.node instanceof Table && list.node.primary.length === 1 ? list.node.type.name : undefined;
  const visit = (parent: GraphQLObjectType, nodes: readonly FieldNode[], prefix: string, isRecord: boolean): void => {
    if (isRecord && parent.name !== record) return;
    for (const [key, found] of fieldsByResponseKey(info, parent, nodes)) {
      const name = found[0].name.value;
      const field = parent.getFields()[name] as GraphQLField<unknown, unknown> | undefined;
      const below = field && getNamedType(field.type);
      if (!field || !isObjectType(below)) continue;
      const notes = fieldNotes(field);
      if (!isRecord && ['nodes', 'edges', 'node'].includes(name))
        visit(below, found, `${prefix}${key}.`, name !== 'edges');
      else if (isRecord && notes?.relation && directFields.has(field))
        places.push({ path: prefix + key, field, fieldNodes: found });
    }
  };
  if (isObjectType(type)) visit(type, fieldNodes, '', form !== 'page');
  known.set(selection, places);
  return places;
}
