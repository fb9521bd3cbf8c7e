import type { LoggedCommit } from '../shapes/history/commits/commit-log';
import { printable } from './describe-error';

const NOUNS: Record<string, [one: string, many: string]> = {
  Category: ['category', 'categories'],
  Person: ['person', 'people'],
  Item: ['item', 'items'],
  Relationship: ['connection', 'connections'],
  RelationshipType: ['connection type', 'connection types'],
  categoryTree: ['category link', 'category links'],
  family: ['parent link', 'parent links'],
  reporting: ['manager link', 'manager links'],
  series: ['series link', 'series links'],
  itemCategories: ['item link', 'item links'],
  relationships: ['connection', 'connections'],
};
const VERBS: Record<string, string> = { LINKED: 'added', UNLINKED: 'removed' };

/** Such as "3 categories created, 2 category links added". */
export function summarize({ counts }: LoggedCommit): string {
  const parts = counts.map(({ what, action, count }) => {
    const noun = NOUNS[what]?.[count === 1 ? 0 : 1] ?? what;
    return `${count.toLocaleString('en-US')} ${noun} ${VERBS[action] ?? action.toLowerCase()}`;
  });
  return parts.join(', ');
}

/** One line for each commit, in columns. */
export function tabulate(commits: LoggedCommit[]): string[] {
  const rows = commits.map((commit) => [
    commit.id,
    commit.at.toISOString(),
    printable(commit.actor ?? '-'),
    `${commit.reverts.length > 0 ? `reverts ${commit.reverts.join(', ')}: ` : ''}${summarize(commit)}`,
  ]);
  const widths = [0, 1, 2].map((column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  '));
}
