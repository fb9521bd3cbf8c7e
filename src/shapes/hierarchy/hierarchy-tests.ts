import { questionsOf } from '../../core/questions/questions';
import { passesSql, type Sets, type Where } from '../../core/questions/where';
import { allOf } from '../../core/sql/sql';
import { nameOf, type FieldNames } from '../shared/shared-options';
import { stepDown, stepUp } from './reads/steps';
import type { Shape } from './shape';

const RELATIONS = {
  parents: { up: true, transitive: false, description: 'Some parent passes.' },
  parent: { up: true, transitive: false, description: 'It has one, and that passes.' },
  previous: { up: true, transitive: false, description: 'It has one, and that passes.' },
  children: { up: false, transitive: false, description: 'Some record right below it passes.' },
  next: { up: false, transitive: false, description: 'It has one, and that passes.' },
  ancestors: { up: true, transitive: true, description: 'Some record above it passes, at any distance.' },
  descendants: { up: false, transitive: true, description: 'Some record below it passes, at any distance.' },
};

/** Gives `where` a test for each of a hierarchy's fields that is a relation, under that field's name. */
export function addHierarchyTests(
  shape: Shape,
  fields: FieldNames<string> | undefined,
  roles: unknown[] | undefined,
): void {
  for (const [kind, { up, transitive, description }] of Object.entries(RELATIONS)) {
    const field = fields?.[kind];
    // Where a record has several parents, `parent` is only the first, and `parents` is the relation.
    if (!field || (kind === 'parent' && !shape.inline)) continue;
    const [onward, back] = up ? [stepUp, stepDown] : [stepDown, stepUp];
    questionsOf(shape.node).relations.set(nameOf(field), {
      ...{ description, target: shape.node, roles, transitive },
      onward: (view, id) => onward(shape, view)(id),
      back: (view, id) => back(shape, view)(id),
    });
  }
}

/** The same hierarchy with only the links that lead, in this direction, to a record that passes `through`. */
export function passingThrough(shape: Shape, direction: 'up' | 'down', through: Where | undefined, sets: Sets): Shape {
  if (!through) return shape;
  const entered = (direction === 'up' ? shape.parent : shape.child).of('l');
  return { ...shape, only: allOf(shape.only, passesSql(shape.node, sets.view, through.condition(sets).sql, entered)) };
}
