import { quote } from '../report';
import { parentKinds, type Attributes, type ParentKind, type RecordSource } from '../record-source';
import type { FileRecords } from './file-records';
import type { LoadContext } from './load-context';
import { planChildOrder } from './plan-child-order';
import { POSITION_SQL } from './plan-positions';
import { PlannedLink } from './planned-link';
import type { Mention } from './read-source';
import { RelationshipTypes } from './relationship-types';
import { referenceResolver } from './resolve-references';
import { spellLoop } from './spell-loop';
import { stage } from './stage';
import { attributesToJson } from './storable';
import { countSql, type ChangeCounts } from './write-records';
import { stageRelationships, writeRelationships } from './write-relationships';

export interface ResolvedFamily {
  /** `order` sorts one parent's children. */
  links: { parent: number; child: number; kind: ParentKind; order: number }[];
  couples: { line: number; partners: [number, number]; attributes: Attributes }[];
}

/** Finds the people of a file's parent links and couples, and keeps each pair once. Children are in the order of their links, after those that `childOrders` lists for a parent. */
export async function resolveFamily(
  { family = [], couples = [] }: RecordSource,
  childOrders: Map<number, Map<string, number>>,
  records: FileRecords,
  context: LoadContext,
): Promise<ResolvedFamily> {
  const mention = (line: number, id: string, record = Number.NaN): Mention => ({ record, line, references: id });
  function* mentions(): Generator<Mention> {
    for (const { line, parent, child } of family) yield* [mention(line, parent), mention(line, child)];
    for (const { line, partners } of couples) yield* partners.map((id) => mention(line, id));
  }
  const resolve = await referenceResolver(mentions(), records, 'stemma_person', false, context);

  const links = new Map<string, ResolvedFamily['links'][number]>();
  const birthParents = new Map<number, number>();
  for (const link of family) {
    const [child] = resolve(mention(link.line, link.child), 'child');
    const [parent] = child === undefined ? [] : resolve(mention(link.line, link.parent, child), 'parent');
    if (parent === undefined || links.has(`${parent} ${child}`)) continue;
    let { kind } = link;
    if (kind === 'BIRTH' && birthParents.set(child, (birthParents.get(child) ?? 0) + 1).get(child)! > 2) {
      context.report.warn(
        link.line,
        `${quote(link.child)} has more than two birth parents`,
        `${quote(link.parent)} becomes a parent of kind OTHER`,
      );
      kind = 'OTHER';
    }
    const stated = childOrders.get(parent);
    const order = stated?.get(link.child) ?? (stated?.size ?? 0) + links.size;
    links.set(`${parent} ${child}`, { parent, child, kind, order });
  }

  const pairs = new Map<string, ResolvedFamily['couples'][number]>();
  for (const { line, partners, attributes } of couples) {
    const [one] = resolve(mention(line, partners[0]), 'spouse');
    const [other] = resolve(mention(line, partners[1], one), 'spouse');
    const pair = `${Math.min(one, other)} ${Math.max(one, other)}`;
    if (one !== undefined && other !== undefined && !pairs.has(pair))
      pairs.set(pair, { line, partners: [one, other], attributes });
  }
  return { links: [...links.values()], couples: [...pairs.values()] };
}

/**
 * Writes the file's parent links. A stored link that the file does not list is removed in two cases: both people are
 * in the file and its kind is among `replacedKinds`, or it is a birth link and the child would otherwise have more than two.
 */
export async function writeParentLinks(
  links: ResolvedFamily['links'],
  replacedKinds: readonly ParentKind[] | undefined,
  records: FileRecords,
  { client, report }: LoadContext,
): Promise<void> {
  const planned = links.map(
    ({ parent, child, order }) => new PlannedLink(records.ids[parent], records.ids[child], order),
  );
  const places = await planChildOrder(client, planned);
  const rows = planned.map((link, number) => {
    const { low, high, step, steps } = places.get(link) ?? {};
    return [number, link.parent, link.child, links[number].kind, low, high, step, steps];
  });
  const columns =
    'number int, parent_id bigint, child_id bigint, kind text, low numeric, high numeric, step int, steps int';
  await stage(client, 'import_parent', columns, rows);
  const sql = `
    with unlisted as (
      select stored.*,
        stored.kind = any ($1::text[]) and exists (select from import_record where id = stored.parent_id) as replaced
      from stemma_parent_link stored
      where child_id in (select id from import_record where not is_new)
        and not exists (select from import_parent where (parent_id, child_id) = (stored.parent_id, stored.child_id))
    ), crowded_out as (
      select id from (
        select id, child_id, row_number() over (partition by child_id order by id) as nth
        from unlisted where kind = 'BIRTH' and not replaced
      ) kept
      join (select child_id, count(*) as listed from import_parent where kind = 'BIRTH' group by child_id) births using (child_id)
      where nth + listed > 2
    ), removed as (
      delete from stemma_parent_link
      where id in (select id from unlisted where replaced union all select id from crowded_out)
      returning 1
    ), updated as (
      update stemma_parent_link stored set kind = listed.kind, position = coalesce(${POSITION_SQL}, stored.position)
      from import_parent listed
      where (stored.parent_id, stored.child_id) = (listed.parent_id, listed.child_id)
        and (stored.kind <> listed.kind or step is not null)
      returning 1
    ), created as (
      insert into stemma_parent_link (parent_id, child_id, kind, position)
      select parent_id, child_id, kind, ${POSITION_SQL} from import_parent listed
      where not exists (select from stemma_parent_link where (parent_id, child_id) = (listed.parent_id, listed.child_id))
      order by number
      returning 1
    ) ${countSql('created', 'updated', 'removed')}`;
  const result = await client.query<ChangeCounts>(sql, [replacedKinds ?? parentKinds]).catch(spellLoop(records));
  report.tally('parent links', links.length, result.rows[0]);
}

export async function writeCouples(
  couples: ResolvedFamily['couples'],
  attributeNames: string[],
  records: FileRecords,
  context: LoadContext,
): Promise<void> {
  const types = await RelationshipTypes.load(context);
  if (couples.length === 0 && !types.has('SPOUSE')) return;
  const { number } = types.use('SPOUSE', 1, { symmetric: true });
  await stageRelationships(
    context.client,
    couples.map(({ line, partners, attributes }) => [line, ...partners, number, attributesToJson(attributes, line)]),
  );
  await types.save();
  const outsiders = records.ids.slice(records.count).map((id, at) => [records.count + at, id]);
  await stage(context.client, 'import_outsider', 'number int, id bigint', outsiders);
  const people = '(select number, id from import_record union all select number, id from import_outsider)';
  const { inFile, changes } = await writeRelationships(people, types, attributeNames, context);

  const { rowCount } = await context.client.query(
    `delete from stemma_relationship stored
     where type_id = $1
       and from_id in (select id from import_record where not is_new)
       and to_id in (select id from import_record where not is_new)
       and not exists (
         select from import_pair
         where (least(low, high), greatest(low, high)) = (least(stored.from_id, stored.to_id), greatest(stored.from_id, stored.to_id))
       )`,
    [types.used[number].id],
  );
  context.report.tally('couples', inFile, { ...changes, removed: rowCount ?? 0 });
}
