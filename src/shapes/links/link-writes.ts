import { StemmaError } from '../../core/errors/stemma-error';
import { notFound, resolveRefs } from '../../core/loaders/resolve-refs';
import { joinId, type Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import type { Ref } from '../../core/schema/input-types';
import { allOf, anyOf, join, sql, type Sql } from '../../core/sql/sql';
import { sqlFailure } from '../../database/failures';
import { deleteRows } from '../shared/change-rows';
import { insertRow } from '../shared/insert-row';
import { updateRow } from '../shared/update-row';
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

const alreadyLinked = (): StemmaError => new StemmaError('ALREADY_LINKED', 'These two have such a link already.');

function asAlreadyLinked(error: unknown): never {
  const stored = error instanceof StemmaError ? error.cause : error;
  throw sqlFailure(stored)?.code === '23505' ? alreadyLinked() : error;
}

export async function addLink(
  operation: Operation,
  shape: LinkShape,
  input: { from: Ref; to: Ref; values?: object | null },
): Promise<LinkIds> {
  const [from, to] = await resolveEnds(operation, shape, input);
  if (from === to && shape.from.table === shape.to.table)
    throw new StemmaError('BAD_USER_INPUT', 'A record cannot be linked with itself.');
  const insert = (start: string, end: string): Promise<string> =>
    insertRow(
      operation,
      shape.table,
      [
        [shape.from.column, start],
        [shape.to.column, end],
      ],
      input.values ?? {},
    ).catch(asAlreadyLinked);
  if (!shape.mirrors) return { link: await insert(from, to), from, to };
  // No unique index knows that two rows are one link.
  const found = await operation.rows(sql`select from ${shape.table.sql} l where ${joins(shape, [from, to], 'l')}`);
  if (found.length > 0) throw alreadyLinked();
  if (shape.mirrors === 'accepted') return { link: await insert(from, to), from, to };
  // Two writers that start from opposite ends would otherwise each wait for the other's row.
  const [low, high] = [from, to].sort();
  const link = await insert(low, high);
  await insert(high, low);
  return { link, from, to };
}

/** Finds visible links and locks them. There is always at least one. */
async function lockLinks(operation: Operation, shape: LinkShape, ref: LinkRef): Promise<LinkIds[]> {
  const { table, from, to } = shape;
  const asked = 'id' in ref ? undefined : await resolveEnds(operation, shape, ref);
  const where =
    'id' in ref
      ? sql`link.${table.id.sql} = ${table.id.value(table.parseId(ref.id))}`
      : allOf(joins(shape, asked!, 'link'), ref.where && sql`(${ref.where})`);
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

/** A condition that the row called `alias` joins these two records. */
function joins({ from, to, symmetric }: LinkShape, ends: string[], alias: string): Sql {
  const [a, b] = [from.table.id.value(ends[0]), to.table.id.value(ends[1])];
  const runs = (start: Sql, end: Sql): Sql =>
    sql`${from.column.of(alias)} = ${start} and ${to.column.of(alias)} = ${end}`;
  return anyOf(runs(a, b), !!symmetric && sql`${flagSql(symmetric, alias)} and ${runs(b, a)}`);
}

/** A condition that the row `l` is one of these links. */
function isAmong(table: Table, links: LinkIds[]): Sql {
  const ids = links.map(({ link }) => link);
  return sql`(${join(table.primary.map((column) => column.of('l')))}) in (select * from ${table.idRows(ids, 'found')})`;
}

export async function removeLinks(operation: Operation, shape: LinkShape, ref: LinkRef): Promise<LinkIds[]> {
  const found = await lockLinks(operation, shape, ref);
  const [{ from, to }] = found;
  await deleteRows(operation, shape.table, shape.mirrors ? joins(shape, [from, to], 'l') : isAmong(shape.table, found));
  if (shape.table.isPlainPivot) return found;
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
  await updateRow(operation, shape.table, found[0].link, values).catch(asAlreadyLinked);
  return found[0];
}
