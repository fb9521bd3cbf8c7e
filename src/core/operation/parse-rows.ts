import { types } from 'pg';
import type { Result } from '../../database/statement';
import { byName, type RowReader } from '../sql/row-reader';
import { sql } from '../sql/sql';

const [INTERVAL, INTERVAL_ARRAY, TEXT_ARRAY] = [1186, 1187, 1009];
/** The default IntervalStyle, which is the only one that `pg` parses. It takes any other for an empty interval. */
const DEFAULT_STYLE = /^( ?[+-]?\d+ (year|mon|day)s?)*( ?[+-]?\d+:\d\d:\d\d(\.\d+)?)?$|infinity/;

type Nested = string | null | Nested[];

const parserOf = (type: number): ((text: string) => unknown) => types.getTypeParser(type) as (text: string) => unknown;

/** The rows as `pg` would give them. Intervals in another style cost one more statement, in which `reader` respells them. */
export async function parseRows<Row>(result: Result, reader: RowReader): Promise<Row[]> {
  const typeIds = result.columns.map(({ dataTypeID }) => dataTypeID);
  const split = (text: string, column: number): Nested =>
    typeIds[column] === INTERVAL ? text : (parserOf(TEXT_ARRAY)(text) as Nested);
  const intervalColumns = typeIds.flatMap((type, column) =>
    type === INTERVAL || type === INTERVAL_ARRAY ? column : [],
  );
  const texts = intervalColumns.flatMap((column) =>
    result.rows.flatMap((row) => leavesOf(row[column] && split(row[column], column))),
  );
  const unusual = [...new Set(texts)].filter((text) => !DEFAULT_STYLE.test(text));
  const parsers = typeIds.map(parserOf);
  if (unusual.length > 0) {
    const respelled = await inDefaultStyle(unusual, reader);
    const parse = (value: Nested): unknown =>
      Array.isArray(value) ? value.map(parse) : value && parserOf(INTERVAL)(respelled.get(value) ?? value);
    const parserFor = (column: number) => (text: string) => parse(split(text, column));
    for (const column of intervalColumns) parsers[column] = parserFor(column);
  }
  return byName(result, (text, column) => parsers[column](text));
}

function leavesOf(value: Nested): string[] {
  return Array.isArray(value) ? value.flatMap(leavesOf) : value === null ? [] : [value];
}

async function inDefaultStyle(texts: string[], reader: RowReader): Promise<Map<string, string>> {
  const rows = await reader.rows<{ given: string; spelled: string }>(sql`
    select given, format('%s years %s mons %s days %s%s:%s:%s',
      extract(year from span), extract(month from span), extract(day from span),
      case when span - date_trunc('day', span) < interval '0' then '-' end, abs(extract(hour from span)),
      to_char(abs(extract(minute from span)), 'FM00'), to_char(abs(extract(second from span)), 'FM00.000000')) as spelled
    from unnest(${texts}::text[]) given, cast(given as interval) span`);
  return new Map(rows.map(({ given, spelled }) => [given, spelled]));
}
