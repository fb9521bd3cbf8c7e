import { Kind, type DocumentNode, type FragmentDefinitionNode, type SelectionSetNode } from 'graphql';
import { limitExceeded } from '../refusal';
import type { TextSettings } from '../settings';

export type DocumentLimits = Pick<
  TextSettings,
  'maxTokens' | 'maxDepth' | 'maxAliases' | 'maxFields' | 'maxValidationCost' | 'maxInputDepth'
>;

export interface Measure {
  /** Selections with every fragment written out: fields, and the uses of fragments. */
  fields: number;
  aliases: number;
  /** The length of every field's response path, added up. */
  pathCharacters: number;
  /** The operations, and the fragments that none of them reaches: validation looks at those too. */
  roots: SelectionSetNode[];
  fragments: Map<string, FragmentDefinitionNode>;
  /** The walk was cut short at a fragment that spreads itself. */
  cyclic: boolean;
}

interface Nesting {
  depth: number;
  pathLength: number;
  introspects: boolean;
}

/** A response repeats an alias for every record, and the result budget does not count its length. */
const maxAliasLength = 128;
/** Introspection reads no rows, so the result budget does not see it, and each alias can repeat the whole schema. */
const maxIntrospectionAliases = 20;

/**
 * Holds a document that is not validated yet to the limits of depth, aliases and fields. It walks the document as if
 * its fragments were written out, and stops at the first limit, so the work is at most `maxFields` steps
 * however the fragments multiply.
 */
export function measureDocument(document: DocumentNode, limits: DocumentLimits): Measure {
  const measure: Measure = { fields: 0, aliases: 0, pathCharacters: 0, roots: [], fragments: new Map(), cyclic: false };
  const reached = new Set<SelectionSetNode>();
  const entered = new Set<SelectionSetNode>();
  let introspectionAliases = 0;

  function countAlias(alias: string, introspects: boolean): void {
    if (++measure.aliases > limits.maxAliases) {
      throw limitExceeded(`The document uses more than ${limits.maxAliases} aliases (--max-aliases).`);
    }
    if (alias.length > maxAliasLength) throw limitExceeded(`An alias is longer than ${maxAliasLength} characters.`);
    if (introspects && ++introspectionAliases > maxIntrospectionAliases) {
      throw limitExceeded(`Introspection may use at most ${maxIntrospectionAliases} aliases.`);
    }
  }

  function walk(set: SelectionSetNode, nesting: Nesting): void {
    for (const selection of set.selections) {
      if (++measure.fields > limits.maxFields) {
        throw limitExceeded(`The document selects more than ${limits.maxFields} fields (--max-fields).`);
      }
      if (selection.kind === Kind.FIELD) {
        if (nesting.depth > limits.maxDepth) {
          throw limitExceeded(`Fields are nested more than ${limits.maxDepth} deep (--max-depth).`);
        }
        const introspects =
          nesting.introspects || selection.name.value === '__schema' || selection.name.value === '__type';
        if (selection.alias) countAlias(selection.alias.value, introspects);
        const pathLength = nesting.pathLength + (selection.alias ?? selection.name).value.length + 1;
        measure.pathCharacters += pathLength;
        if (selection.selectionSet) walk(selection.selectionSet, { depth: nesting.depth + 1, pathLength, introspects });
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, nesting);
      } else {
        const fragment = measure.fragments.get(selection.name.value);
        if (fragment) enter(fragment.selectionSet, nesting);
      }
    }
  }

  function enter(set: SelectionSetNode, nesting: Nesting): void {
    if (entered.has(set)) {
      measure.cyclic = true;
      return;
    }
    reached.add(set);
    entered.add(set);
    walk(set, nesting);
    entered.delete(set);
  }

  const operations = document.definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  for (const fragment of fragments) measure.fragments.set(fragment.name.value, fragment);
  for (const { selectionSet } of [...operations, ...fragments]) {
    if (reached.has(selectionSet)) continue;
    measure.roots.push(selectionSet);
    enter(selectionSet, { depth: 1, pathLength: 0, introspects: false });
  }
  return measure;
}
