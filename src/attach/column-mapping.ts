import { BigIntType, Type, type EntityProperty } from '@mikro-orm/postgresql';
import { GraphQLError, GraphQLScalarType, Kind } from 'graphql';
import { GraphQLJSON } from 'graphql-scalars';
import { types } from 'pg';
import { Float, Int } from 'type-graphql';
import type { StoredColumn, StoredType } from './read-catalogue';

/** How a column's values reach MikroORM and GraphQL, and what can be asked of them. */
export interface ColumnMapping {
  property: Partial<Omit<EntityProperty, 'type'>> & { type: unknown; columnType: string };
  graphql: unknown;
  where: boolean;
  sort: boolean;
  stats: boolean;
}

/** A scalar that travels as text. `check` gives PostgreSQL's form of a client's text, unless that is wrong. */
function textScalar(
  name: string,
  description: string,
  serialize: (value: never) => string,
  check: (text: string) => unknown,
): GraphQLScalarType {
  const parseValue = (value: unknown): unknown => {
    const isExact = typeof value === 'string' || (typeof value === 'number' && Math.abs(value) < 2 ** 53);
    const parsed = isExact && check(String(value));
    if (parsed === false) throw new GraphQLError(`${JSON.stringify(value)} is no ${name}. ${description}`);
    return parsed;
  };
  return new GraphQLScalarType({
    name,
    description,
    serialize: serialize as (value: unknown) => string,
    parseValue,
    parseLiteral: (node) => parseValue(node.kind !== Kind.BOOLEAN && 'value' in node ? node.value : null),
  });
}

const Decimal = textScalar(
  'Decimal',
  'An exact number, as text such as "12.50".',
  String,
  (text) => /^(-?\d+(\.\d+)?(e[+-]?\d+)?|NaN)$/.test(text) && text,
);

const Timestamp = textScalar(
  'Timestamp',
  'A moment in ISO 8601, such as "2030-01-31T12:00:00Z", or "infinity" or "-infinity".',
  isoTimestamp,
  (text) => {
    if (/^-?infinity$/.test(text)) return text;
    const parts = /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/.exec(text);
    // A column without a time zone would drop an offset, so it is given UTC.
    return !!parts && !isNaN(Date.parse(text)) && `${new Date(text).toISOString().slice(0, 19)}${parts[1] ?? ''}Z`;
  },
);

const Base64 = textScalar(
  'Base64',
  'Bytes, as text in Base64.',
  (bytes: Buffer) => bytes.toString('base64'),
  (text) => /^[A-Za-z\d+/]*={0,2}$/.test(text) && Buffer.from(text, 'base64'),
);

/** In UTC, with all the digits that are stored. What a Date cannot hold stays as PostgreSQL writes it. */
function isoTimestamp(value: string | Date | number): string {
  if (typeof value === 'number') return value > 0 ? 'infinity' : '-infinity';
  if (typeof value !== 'string') return value.toISOString();
  const [, day, time, fraction = '.', zone = '+00'] = /^(\S+) ([\d:]+)(\.\d+)?([+-]\d\d(?::\d\d)?)?$/.exec(value) ?? [];
  const moment = new Date(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`);
  return isNaN(+moment) ? value : `${moment.toISOString().slice(0, -5)}${fraction.padEnd(4, '0')}Z`;
}

/** Leaves a value as the driver gives it. MikroORM would otherwise choose a conversion by the column's type. */
class Unconverted extends Type<unknown, unknown> {
  override compareAsType(): string {
    return 'any';
  }
}

const parseTextArray = types.getTypeParser(1009 as never) as (text: string) => unknown[];

/** The driver parses the arrays of PostgreSQL's own types, and leaves those of enums and domains as text. */
class StoredArray extends Unconverted {
  constructor(private readonly parseElement: (text: string) => unknown) {
    super();
  }

  override convertToJSValue(value: unknown): unknown {
    const parse = (element: unknown): unknown =>
      Array.isArray(element) ? element.map(parse) : typeof element === 'string' ? this.parseElement(element) : element;
    return typeof value === 'string' ? parse(parseTextArray(value)) : value;
  }

  override convertToDatabaseValue(value: unknown): unknown {
    if (!Array.isArray(value)) return value;
    const write = (element: unknown): string => {
      if (element === null) return 'NULL';
      if (Array.isArray(element)) return `{${element.map(write).join()}}`;
      const text = typeof element === 'object' ? JSON.stringify(element).replace(/^"|"$/g, '') : String(element);
      return `"${text.replace(/["\\]/g, '\\$&')}"`;
    };
    return write(value);
  }
}

/** Keys that compare with each other are of one family. */
export function keyFamilyOf({ type }: StoredColumn): string | undefined {
  if (/^int[248]$/.test(type.name)) return 'integer';
  return /^(text|varchar)$/.test(type.name) ? 'text' : /^(numeric|uuid|bpchar|citext)$/.exec(type.name)?.[0];
}

export function isTextColumn({ type }: StoredColumn): boolean {
  return /^(text|varchar|bpchar|citext)$/.test(type.name);
}

/** `isKey` marks the columns that hierarchies look records up by. */
export function mapColumn(column: StoredColumn, isKey: boolean): ColumnMapping {
  const { name, sql, labels, element } = column.type;
  const mapping = (type: unknown, graphql: unknown, asks: string, more = {}): ColumnMapping => ({
    property: { type, columnType: sql, ...more },
    graphql,
    where: asks.includes('where'),
    sort: asks.includes('sort'),
    stats: asks.includes('stats'),
  });
  const asText = (graphql: unknown, asks: string, more = {}): ColumnMapping =>
    mapping(new Unconverted(), graphql, asks, { runtimeType: 'string', ...more });

  if (element) return mapping(new StoredArray(elementParser(element)), arrayType(column, element), '');
  if (labels) return asText(String, 'where sort', { enum: true, items: labels });
  if (name === 'int2' || name === 'int4') return mapping('integer', Int, 'where sort stats');
  if (name === 'int8') return mapping(new BigIntType('string'), Decimal, 'where sort stats');
  if (name === 'numeric') return asText(Decimal, 'where sort stats');
  if (name === 'float4' || name === 'float8') return mapping('float', Float, 'where sort stats');
  if (name === 'bool') return mapping('boolean', Boolean, 'where sort');
  // Compared as text, a key of char(n) would miss its index.
  if (name === 'bpchar' && isKey) return asText(String, 'where sort');
  if (isTextColumn(column)) return asText(String, 'where sort', name === 'citext' ? {} : { columnType: 'text' });
  if (name === 'uuid' || name === 'date') return asText(String, 'where sort');
  if (name === 'timestamp' || name === 'timestamptz') return asText(Timestamp, 'where sort');
  if (name === 'json' || name === 'jsonb') return mapping('json', GraphQLJSON, 'where');
  if (name === 'bytea') return mapping('blob', Base64, '');
  // The driver makes objects of these two.
  if (name === 'point' || name === 'circle') return mapping(new Unconverted(), GraphQLJSON, '');
  return asText(String, '');
}

function arrayType(column: StoredColumn, element: StoredType): unknown {
  if (column.dimensions > 1 || /^(interval|bytea)$/.test(element.name)) return GraphQLJSON;
  // The driver reads these as floats and as moments.
  if (element.name === 'numeric') return [Float];
  return [element.name === 'date' ? Timestamp : mapColumn({ ...column, type: element }, false).graphql];
}

function elementParser({ name }: StoredType): (text: string) => unknown {
  if (/^(int[24]|float[48]|numeric)$/.test(name)) return Number;
  return name === 'bool' ? (text) => text === 't' : (text) => text;
}
