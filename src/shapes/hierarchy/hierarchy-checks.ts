import { allOf, join, literal, sql } from '../../core/sql/sql';
import { View } from '../../core/sql/view';
import { missing, MOST_PROBLEMS, type Check } from '../shared/find-problems';
import { allLoops, countsAsParent } from './guards/rule-guards';
import { crossesScopes } from './guards/scope-guards';
import { scopeNames, scopeOf } from './scope';
import { pointsAt, rootScope, visibleLinks, type Shape } from './shape';

/** What `stemma check` looks for in a hierarchy. The guards keep all of it out, unless they were switched off. */
export function hierarchyChecks(shape: Shape): Check[] {
  const { name, link, node, position, maxParents, chain, inline, rootRows, references, scope, uniqueNames } = shape;
  const [parent, child, id] = [shape.parent.of('l'), shape.child.of('l'), node.id.of('r')];
  const siblings = join([parent, ...scopeOf(rootScope(shape), 'l')]);
  const checks: (Check | false | undefined)[] = [
    {
      rule: 'no-loop',
      breaches: allLoops(shape, MOST_PROBLEMS),
      say: (loop) => `${name} has a loop: ${[...loop, loop[0]].join(' > ')}`,
    },
    references && {
      rule: 'no-dangling-link',
      breaches: sql`
        select array[${child}] from ${link.sql} l
        where ${parent} is not null and not exists (select from ${node.sql} r where ${pointsAt(shape, 'l', 'r')})`,
      say: ([below]) => `${name} links ${below} to a ${references.name} that does not exist`,
    },
    !references && {
      rule: 'no-dangling-link',
      breaches: sql`
        select array[${parent}, ${child}] from ${link.sql} l
        where ${parent} is not null and (${missing(node, parent)} or ${missing(node, child)})`,
      say: ([above, below]) => `${name} links ${below} to ${above}, and one of them does not exist`,
    },
    !inline && {
      rule: 'no-duplicate-link',
      breaches: sql`
        select array[${parent}, ${child}] from ${link.sql} l where ${parent} is not null
        group by ${parent}, ${child} having count(*) > 1`,
      say: ([above, below]) => `${name} links ${below} to ${above} more than once`,
    },
    maxParents && {
      rule: 'max-parents',
      breaches: sql`
        select array[${child}] from ${link.sql} l where ${countsAsParent(shape)}
        group by ${child} having count(*) > ${literal(maxParents.count)}`,
      say: ([record]) => `${record} has more than ${maxParents.count} parents of the limited kind in ${name}`,
    },
    chain && {
      rule: 'no-fork',
      breaches: sql`
        select array[${parent}] from ${visibleLinks(shape, View.unfiltered)} l where ${parent} is not null
        group by ${parent} having count(*) > 1`,
      say: ([record]) => `${record} is followed by more than one record in ${name}`,
    },
    scope.length > 0 && {
      rule: 'same-scope',
      breaches: sql`select array[${child}] from ${link.sql} l where ${crossesScopes(shape)}`,
      say: ([record]) => `${record} and its parent in ${name} differ in their ${scopeNames(scope)}`,
    },
    uniqueNames && {
      rule: 'unique-names',
      breaches: sql`
        select array_agg(${child}) from ${link.sql} l
        where ${allOf(sql`${uniqueNames.of('l')} is not null`, node.softDelete?.isLive('l'))}
        group by ${siblings}, ${uniqueNames.of('l')} having count(*) > 1`,
      say: (records) => `${records.join(', ')} are siblings with the same ${uniqueNames.name} in ${name}`,
    },
    position &&
      !shape.integerPosition && {
        rule: 'distinct-positions',
        breaches: sql`
        select array_agg(${child}) from ${link.sql} l
        group by ${siblings}, l.${position.sql} having count(*) > 1 or l.${position.sql} is null`,
        say: (records) => `${records.join(', ')} lack distinct positions among their siblings in ${name}`,
      },
    rootRows && {
      rule: 'root-row',
      breaches: sql`
        select array[coalesce(${id}, ${child})] from ${link.sql} l full join ${node.sql} r on ${id} = ${child}
        group by ${id}, ${child}
        having bool_or(${parent} is null) and (${child} is null or ${id} is null or count(*) > 1)`,
      say: ([record]) => `${record} must have either parents or one root row in ${name}`,
    },
  ];
  return checks.filter((check) => !!check);
}
