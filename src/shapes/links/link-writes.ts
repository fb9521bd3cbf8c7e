import { StemmaError } from '../../core/errors/stemma-error';
import { notFound, resolveRefs } from '../../core/loaders/resolve-refs';
import { joinId, type Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import type { Ref } from '../../core/schema/input-types';
import { allOf, anyOf, join, sql, type Sql } from '../../core/sql/sql';
import { sqlFailure } from '../../database/failures';
import { deleteRows, requireAllowed } from '../shared/change-rows';
import { insertRow } from '../shared/insert-row';
import { flagSql, visibleTypedLinks, type LinkShape } from './link-shape';

/** Links by the id of one, or by their ends. A symmetric link matches its ends in either order. */
export type LinkRef = { id: string } | { from: Ref; to: Ref; where?: Sql };

export interface LinkIds {
  link: string;
  from: string;
  to: string;
}

async function resolveEnds(
  operation: Operation,
  { from, to }: LinkShape,
  refs: { from: Ref; to: Ref },
): Promise<string[]> {
  await operation.flush();
  if (from.table === to.table) return resolveRefs(operation, from.table, [refs.from, refs.to]);
  return [
    ...(await resolveRefs(operation, from.table, [refs.from])),
    ...(await resolveRefs(operation, to.table, [refs.to])),
  ];
}

function asAlreadyLinked(error: unknown): never {
  throw sqlFailure(error)?.code === '23505'
    ? new StemmaError('ALREADY_LINKED', 'These two have such a link already.')
    : error;
}

export async function addLink(
  operation: Operation,
  shape: LinkShape,
  input: { from: Ref; to: Ref; values?: object | null },
): Promise<LinkIds> {
  const [from, to] = await resolveEnds(operation, shape, input);
  if (from === to && shape.from.table === shape.to.table)
    throw new StemmaError('BAD_USER_INPUT', 'A record cannot be linked with itself.');
  const link = await insertRow(
    operation,
    shape.table,
    [
      [shape.from.column, from],
      [shape.to.column, to],
    ],
    input.values ?? {},
  ).catch(asAlreadyLinked);
  return { link, from, to };
}

/** Finds visible links and locks them. There is always at least one. */
async function lockLinks(operation: Operation, shape: LinkShape, ref: LinkRef): Promise<LinkIds[]> {
  const { table, from, to } = shape;
  const asked = 'id' in ref ? undefined : await resolveEnds(operation, shape, ref);
  const where =
    'id' in ref
      ? sql`link.${table.id.sql} = ${table.id.value(table.parseId(ref.id))}`
      : joins(shape, asked!, ref.where);
  const { rows } = await operation.run(
    sql`
      select ${join([from.column, to.column, ...table.primary].map((column) => column.of('link')))}
      from ${visibleTypedLinks(shape, await operation.view())} link where ${where}
      order by ${table.primary[0].of('link')} for update`.statement(),
  );
  if (rows.length === 0)
    throw 'id' in ref ? notFound(table, ref) : new StemmaError('NOT_FOUND', 'These two have no such link.');
  return rows.map(([a, b, ...key]) => ({ link: joinId(key), from: asked?.[0] ?? a!, to: asked?.[1] ?? b! }));
}

/** A condition that the row `link` joins these two records, and meets `where`. */
function joins({ from, to, symmetric }: LinkShape, ends: string[], where: Sql | undefined): Sql {
  const [a, b] = [from.table.id.value(ends[0]), to.table.id.value(ends[1])];
  const runs = (start: Sql, end: Sql): Sql =>
    sql`link.${from.column.sql} = ${start} and link.${to.column.sql} = ${end}`;
  return allOf(
    anyOf(runs(a, b), !!symmetric && sql`${flagSql(symmetric, 'link')} and ${runs(b, a)}`),
    where && sql`(${where})`,
  );
}

/** A condition that the row `l` is one of these links. */
function isAmong(table: Table, links: LinkIds[]): Sql {
  const ids = links.map(({ link }) => link);
  return sql`(${join(table.primary.map((column) => column.of('l')))}) in (select * from ${table.idRows(ids, 'found')})`;
}

export async function removeLinks(operation: Operation, shape: LinkShape, ref: LinkRef): Promise<LinkIds[]> {
  const found = await lockLinks(operation, shape, ref);
  await deleteRows(operation, shape.table, isAmong(shape.table, found));
  operation.identities.forget(
    shape.table,
    found.map(({ link }) => link),
  );
  return found;
}

/** Changes a link through MikroORM, so that the entity's hooks run. */
export async function updateLink(
  operation: Operation,
  shape: LinkShape,
  ref: LinkRef,
  values: object,
): Promise<LinkIds> {
  const found = await lockLinks(operation, shape, ref);
  if (found.length > 1)
    throw new StemmaError('BAD_USER_INPUT', 'These two have several such links. Name one by its `id`.');
  await requireAllowed(operation, shape.table, 'update', isAmong(shape.table, found));
  const em = operation.em.fork({ keepTransactionContext: true });
  const entity = await em.findOneOrFail<object>(shape.table.name, shape.table.ormKey(found[0].link) as never);
  Object.assign(entity, Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)));
  await em.flush().catch(asAlreadyLinked);
  return found[0];
}
