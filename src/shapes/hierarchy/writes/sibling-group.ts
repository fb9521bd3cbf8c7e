import { allOf, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { inScope, type ScopeValues } from '../scope';
import { hasChild, hasParent, rootScope, type Shape } from '../shape';

/** The siblings among which a write looks for a place. */
export interface SiblingGroup {
  parent: string | null;
  /** Says which roots are meant, where there is no parent. */
  scope: ScopeValues;
  /** The record that is being placed, which does not count. */
  moving?: string;
}

/** A place right beside one sibling. */
export interface Anchor {
  id: string;
  position: string | null;
  side: 'before' | 'after';
}

/** A condition that the stored link `l` is in the group, hidden or not. */
export function isInGroup(shape: Shape, { parent, scope, moving }: SiblingGroup): Sql {
  return allOf(
    hasParent(shape, parent),
    parent === null && inScope(rootScope(shape), 'l', scope),
    moving !== undefined && sql`not ${hasChild(shape, moving)}`,
  );
}

/** A condition that the stored link `l` is in the group, and that the caller sees it. */
export function showsInGroup(shape: Shape, view: View, group: SiblingGroup): Sql {
  const { node, link, child, inline } = shape;
  return allOf(isInGroup(shape, group), view.showsRow(link, 'l'), !inline && view.shows(node, child.of('l')));
}
