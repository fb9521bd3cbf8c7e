import type { ColleagueFragment, OrgQuery } from '../generated/operations';
import { formatNumber, plural } from '../ui/format';
import type { Team } from './org-layout';
import { commonWidth, personCard } from './person-card';

export interface CardContent {
  /** The attributes to show. */
  fields: string[];
  hasHeadCount: boolean;
  /** The attribute to add up over each manager and everyone below them. */
  total?: string;
}

/** Everyone in the result, once each, and managers before their reports. */
export function colleaguesIn({ tops, opened }: OrgQuery): ColleagueFragment[] {
  const all = [
    ...tops.nodes.flatMap((top) => [...top.allManagers.nodes.toReversed(), top, ...top.allReports.nodes]),
    ...opened.nodes.flatMap(({ reports }) => reports.nodes),
  ];
  return [...new Map(all.map((person) => [person.id, person])).values()];
}

/** The attribute that looks most like a job title, for cards that the user has not yet arranged. */
export function usualFields(names: string[]): string[] {
  const found = [/title/i, /position|role|occupation/i, /job/i].flatMap((like) =>
    names.filter((name) => like.test(name)),
  );
  return found.slice(0, 1);
}

function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function notesOf(
  { attributes, everyoneBelow }: ColleagueFragment,
  { fields, hasHeadCount, total }: CardContent,
): string[][] {
  const values = fields.map((name) => (Object.hasOwn(attributes, name) ? textOf(attributes[name]) : ''));
  if (everyoneBelow.totalCount === 0) return [values];
  const own = total === undefined ? undefined : attributes[total];
  const sum = everyoneBelow.stats && everyoneBelow.stats.sum + (typeof own === 'number' ? own : 0);
  const headCount = hasHeadCount ? plural(everyoneBelow.totalCount + 1, 'person', 'people') : '';
  return [values, [headCount, sum === undefined ? '' : `Σ ${formatNumber(sum)}`]];
}

/** The reporting trees that start at `topIds`, with cards as wide as nearly all of their texts need. */
export function teamsOf(
  people: ColleagueFragment[],
  topIds: string[],
  content: CardContent,
  chosenId?: string,
): Team[] {
  const notes = new Map(people.map((person) => [person, notesOf(person, content)]));
  const width = commonWidth(
    people.map((person) => ({ name: person.name, notes: notes.get(person)!.flat() })),
    110,
    200,
  );

  const teams = new Map<string, Team>(
    people.map((person) => [person.id, { card: personCard(person, notes.get(person)!, width), reports: [] }]),
  );
  for (const { id, manager } of people) if (manager) teams.get(manager.id)?.reports.push(teams.get(id)!);
  for (const { id, reportCount } of people) {
    const { card, reports } = teams.get(id)!;
    card.hiddenCount = reportCount.totalCount - reports.length;
    card.tone = id === chosenId ? 'chosen' : reportCount.totalCount > 0 ? 'manager' : undefined;
  }
  return topIds.map((id) => teams.get(id)!);
}
