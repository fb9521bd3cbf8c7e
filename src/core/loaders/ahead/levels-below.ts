import {
  getArgumentValues,
  getNamedType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type ValueNode,
} from 'graphql';
import { isOwnResolver } from '../../footprint/foreign-code';
import { fieldsByResponseKey } from '../../internals/graphql-subfields';
import type { DictionarySource } from '../../lists/list';
import { looksAhead } from '../../lists/page-plan';
import { pageQuery, type PageQuery } from '../../lists/page-query';
import type { ListSelection } from '../../lists/selection';
import type { Catalog } from '../../metadata/catalog';
import { directFields, fieldNotes } from '../../metadata/field-notes';
import { Table } from '../../metadata/table';
import type { Operation } from '../../operation/operation';
import type { View } from '../../sql/view';
import { lastTerms } from '../dictionary';

/** Relations fetched with a root field. Those beyond are fetched by their loaders, a round trip each. */
const MOST_LEVELS = 8;

/** A relation below a root field. */
export interface Level {
  query: PageQuery;
  /** Its response keys from the root, joined by dots. */
  path: string;
  /** The root field is level 0, and the others are numbered from 1. */
  number: number;
  /** The number of the level whose records own this one's lists. */
  above: number;
  /** What its list was built from. The level's result is right only if these terms are still the same. */
  dictionary?: { source: DictionarySource; terms: readonly object[] };
}

interface RelationPlace {
  path: string;
  field: GraphQLField<unknown, unknown>;
  fieldNodes: readonly FieldNode[];
}

/** For the root fields whose levels have no variables in their arguments, and so are the same in every run. */
const constantLevels = new WeakMap<ListSelection, { catalog: Catalog; name: string; levels: Level[] }>();

/**
 * The relations that can go in a root field's round trip, each after the level that it hangs on.
 * What is chosen does not depend on the data, except that a list which needs a dictionary waits until that is known.
 */
export function levelsBelow(operation: Operation, view: View, info: GraphQLResolveInfo, root: PageQuery): Level[] {
  if (info.parentType !== info.schema.getQueryType() || info.path.prev) return [];
  const { catalog } = operation;
  const constant = constantLevels.get(root.selection);
  // The root's own arguments may vary. They decide which list it is, and whether that looks ahead.
  const isSameRoot = constant?.catalog === catalog && constant.name === root.list.name && !looksAhead(root);
  const isCurrent = ({ dictionary }: Level): boolean =>
    !dictionary || dictionary.terms === lastTerms(catalog, dictionary.source, view);
  if (isSameRoot && constant.levels.every(isCurrent)) return constant.levels;

  const { fragments, variableValues } = info;
  const levels: Level[] = [];
  let isConstant = !looksAhead(root);
  const visit = (
    { query, path, number }: Omit<Level, 'above'>,
    fieldNodes: readonly FieldNode[],
    type: unknown,
    oneOwner: boolean,
  ): void => {
    // Where owners share their records, each repeat would get its page again, while a loader asks once for each record.
    // A page that looks ahead has one row too many, to learn whether more follow. Nothing below that row is needed.
    if (!(oneOwner || query.list.seldomShared) || looksAhead(query)) return;
    for (const place of relationsOf(info, query, fieldNodes, type)) {
      if (levels.length >= MOST_LEVELS) return;
      // The application's own code may build another list each time, as by the clock.
      isConstant &&= !place.fieldNodes.some(hasVariableArgument) && isOwnResolver(place.field.resolve!);
      const relation = fieldNotes(place.field)!.relation!;
      try {
        const args = getArgumentValues(place.field, place.fieldNodes[0], variableValues);
        const source = relation.dictionary?.(args);
        const terms = source ? lastTerms(catalog, source, view) : [];
        isConstant &&= !!terms;
        if (!terms) continue;
        const below = pageQuery(
          operation,
          { fieldNodes: place.fieldNodes, fragments, variableValues },
          relation.form,
          relation.list(catalog, args, terms),
          args,
        );
        isConstant &&= !below.selection.stats.some(hasVariableArgument);
        levels.push({
          query: below,
          path: `${path}.${place.path}`,
          number: levels.length + 1,
          above: number,
          dictionary: source && { source, terms },
        });
      } catch {
        // The field's own resolver reports the failure, in the right place and only if it is reached. It may also
        // succeed, where the dictionary has changed.
        isConstant = false;
        continue;
      }
      visit(levels.at(-1)!, place.fieldNodes, getNamedType(place.field.type), oneOwner && query.form === 'one');
    }
  };
  visit({ query: root, path: String(info.path.key), number: 0 }, info.fieldNodes, getNamedType(info.returnType), true);
  if (isConstant) constantLevels.set(root.selection, { catalog, name: root.list.name, levels });
  return levels;
}

function hasVariableArgument({ arguments: args = [] }: FieldNode): boolean {
  return args.some(({ value }) => hasVariable(value));
}

function hasVariable(value: ValueNode): boolean {
  if (value.kind === Kind.LIST) return value.values.some(hasVariable);
  return value.kind === Kind.OBJECT
    ? value.fields.some((field) => hasVariable(field.value))
    : value.kind === Kind.VARIABLE;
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
