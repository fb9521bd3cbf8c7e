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
  /** The operations, and the fragments that none of them reaches: validation looks at those too. */
  roots: SelectionSetNode[];
  fragments: Map<string, FragmentDefinitionNode>;
  /** The walk was cut short at a fragment that spreads itself. */
  cyclic: boolean;
}

/** An alias is repeated for every record of a result, where the budget counts it as one value. */
const maxAliasLength = 128;

/**
 * Holds a document that is not validated yet to the limits of depth, aliases and fields. It walks the document as if
 * its fragments were written out, and stops at the first limit, so the work is at most `maxFields` steps
 * however the fragments multiply.
 */
export function measureDocument(document: DocumentNode, limits: DocumentLimits): Measure {
  const measure: Measure = { fields: 0, roots: [], fragments: new Map(), cyclic: false };
  const reached = new Set<SelectionSetNode>();
  const entered = new Set<SelectionSetNode>();
  let aliases = 0;

  function walk(set: SelectionSetNode, depth: number): void {
    for (const selection of set.selections) {
      if (++measure.fields > limits.maxFields) {
        throw limitExceeded(`The document selects more than ${limits.maxFields} fields (--max-fields).`);
      }
      if (selection.kind === Kind.FIELD) {
        if (depth > limits.maxDepth) {
          throw limitExceeded(`Fields are nested more than ${limits.maxDepth} deep (--max-depth).`);
        }
        if (selection.alias && ++aliases > limits.maxAliases) {
          throw limitExceeded(`The document uses more than ${limits.maxAliases} aliases (--max-aliases).`);
        }
        if (selection.alias && selection.alias.value.length > maxAliasLength) {
          throw limitExceeded(`An alias is longer than ${maxAliasLength} characters.`);
        }
        if (selection.selectionSet) walk(selection.selectionSet, depth + 1);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, depth);
      } else {
        const fragment = measure.fragments.get(selection.name.value);
        if (fragment) enter(fragment.selectionSet, depth);
      }
    }
  }

  function enter(set: SelectionSetNode, depth: number): void {
    if (entered.has(set)) {
      measure.cyclic = true;
      return;
    }
    reached.add(set);
    entered.add(set);
    walk(set, depth);
    entered.delete(set);
  }

  const operations = document.definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  for (const fragment of fragments) measure.fragments.set(fragment.name.value, fragment);
  for (const { selectionSet } of [...operations, ...fragments]) {
    if (reached.has(selectionSet)) continue;
    measure.roots.push(selectionSet);
    enter(selectionSet, 1);
  }
  return measure;
}
