import { sqlFailure } from '../../database/failures';
import { StemmaError } from '../../graph/errors';
import type { Operation } from '../../graph/operation';
import { notFound, resolveRefs } from '../../graph/refs';
import { Parameters, allOf, type Sql } from '../../graph/sql';
import type { Ref } from '../../graph/types/inputs';
import { insertRow } from '../writes/insert-row';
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
  const parameters = new Parameters();
  let where: string;
  let asked: string[] | undefined;
  if ('id' in ref) {
    where = `link.${table.id.sql} = ${parameters.hidden(table.parseId(ref.id), table.id.type)}`;
  } else {
    asked = await resolveEnds(operation, shape, ref);
    const [a, b] = [parameters.hidden(asked[0], from.table.id.type), parameters.hidden(asked[1], to.table.id.type)];
    const runs = (start: string, end: string): string =>
      `link.${from.column.sql} = ${start} and link.${to.column.sql} = ${end}`;
    const ends = shape.symmetric ? `(${runs(a, b)} or ${flagSql(shape.symmetric)} and ${runs(b, a)})` : runs(a, b);
    where = allOf(ends, ref.where && `(${ref.where.render(parameters)})`);
  }
  const columns = [from.column, to.column, ...table.primary].map(({ sql }) => `link.${sql}`).join(', ');
  const links = visibleTypedLinks(shape, await operation.view());
  const { rows } = await operation.run(
    parameters.statement(`select ${columns} from ${links} link where ${where} order by 3 for update`),
  );
  if (rows.length === 0)
    throw 'id' in ref ? notFound(table, ref) : new StemmaError('NOT_FOUND', 'These two have no such link.');
  return rows.map(([a, b, ...key]) => ({
    link: key.length === 1 ? key[0]! : JSON.stringify(key),
    from: asked?.[0] ?? a!,
    to: asked?.[1] ?? b!,
  }));
}

export async function removeLinks(operation: Operation, shape: LinkShape, ref: LinkRef): Promise<LinkIds[]> {
  const { table } = shape;
  const found = await lockLinks(operation, shape, ref);
  const parameters = new Parameters();
  const keys = table
    .keyArrays(found.map(({ link }) => link))
    .map((values, part) => parameters.hidden(values, `${table.primary[part].type}[]`));
  const key = table.primary.map(({ sql }) => sql).join(', ');
  await operation.run(
    parameters.statement(`delete from ${table.sql} where (${key}) in (select * from unnest(${keys.join(', ')}))`),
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
  const em = operation.em.fork({ keepTransactionContext: true });
  const entity = await em.findOneOrFail<object>(shape.table.name, shape.table.ormKey(found[0].link) as never);
  Object.assign(entity, Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)));
  await em.flush().catch(asAlreadyLinked);
  return found[0];
}
