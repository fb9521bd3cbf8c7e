import { escapeLiteral } from 'pg';
import { identifier, join, raw, sql, type Sql } from '../../../core/sql/sql';

// For SQL that Stemma did not build, or that goes where parameters cannot.

const TEXT = String.raw`'(?:[^']|'')*'`;
const QUOTED_NAME = String.raw`"(?:[^"]|"")+"`;
const NAME = String.raw`(?:${QUOTED_NAME}|[a-z_][\w$]*)`;
const TABLE = new RegExp(
  String.raw`${TEXT}|${QUOTED_NAME}|\b((?<!distinct )(?:from|join)[\s(]+)(?:(${NAME})\.)?(${NAME})(?![\w$.(])`,
  'gi',
);
const KEYWORD =
  'where|on|using|join|left|right|inner|full|cross|natural|order|group|having|limit|offset|union|except|for';
const ALIAS = new RegExp(String.raw`^\s+(?!(?:${KEYWORD})\b)["a-z_]`, 'i');

/** The text with other rows in the place of each table that follows FROM or JOIN, as far as `rowsOf` gives some. */
export function replaceTables(text: string, rowsOf: (name: string, schema?: string) => Sql | undefined): Sql {
  const pieces: Sql[] = [];
  const pattern = new RegExp(TABLE);
  let done = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [, keyword, schema, name] = match;
    const rows = keyword && rowsOf(unquoted(name), schema && unquoted(schema));
    if (!rows) continue;
    const hasAlias = ALIAS.test(text.slice(pattern.lastIndex));
    pieces.push(
      raw(text.slice(done, match.index) + keyword),
      hasAlias ? rows : sql`${rows} ${identifier(unquoted(name))}`,
    );
    done = pattern.lastIndex;
  }
  return join([...pieces, raw(text.slice(done))], '');
}

function unquoted(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase();
}

const PARAMETER = new RegExp(String.raw`${TEXT}|${QUOTED_NAME}|(?<![\w$])\$(\d+)`, 'g');

/** A statement's text with its values written into it. */
export function withValues(statement: Sql): string {
  const { text, values } = statement.statement();
  return text.replace(PARAMETER, (whole, number: string | undefined) => {
    if (number === undefined) return whole;
    const value = values![Number(number) - 1];
    return value === null ? 'null' : escapeLiteral(value);
  });
}
