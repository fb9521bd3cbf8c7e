import { ReferenceKind, type EntityProperty, type Platform } from '@mikro-orm/postgresql';
import { types } from 'pg';
import { parseKeepingDigits } from '../json/json-numbers';
import { hidden, identifier, raw, sql, type Sql } from '../sql/sql';

const { DATE, TIMESTAMP, TIMESTAMPTZ, INTERVAL, TEXT, VARCHAR } = types.builtins;
// MikroORM's driver leaves these as text too.
const KEPT_AS_TEXT = new Set<number>([DATE, TIMESTAMP, TIMESTAMPTZ, INTERVAL, TEXT, VARCHAR]);
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The most digits after the point in a position or a cursor. An index entry holds little more. */
export const MAX_DECIMALS = 4000;

/** Whether PostgreSQL would take `text` as a value of `type`. A failed cast would end the whole transaction. */
export function fitsType(type: string, text: string): boolean {
  if (type === 'bigint') return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
  if (type === 'numeric' && /^(NaN|-?Infinity)$/.test(text)) return true;
  if (type === 'numeric') return /^-?\d{1,1000}(\.\d+)?$/.test(text) && text.length < 2 * MAX_DECIMALS;
  return type === 'uuid' ? UUID.test(text) : !text.includes('\0');
}

/** One property of an entity that is stored in one column. */
export class Column {
  readonly name: string;
  /** The quoted column name. */
  readonly sql: Sql;
  /** The type to cast parameters to: without a length, which would cut them short. */
  readonly type: string;
  readonly sqlType: Sql;
  readonly isReference: boolean;
  /** Where an untracked instance keeps the value. A foreign key is kept aside, as text. */
  readonly slot: string | symbol;
  private readonly readers = new Map<number, (text: string) => unknown>();

  constructor(
    readonly property: EntityProperty,
    private readonly platform: Platform,
    /** Whether clients get it as JSON, in which a number that a double would change must keep its digits. */
    readonly keepsDigits: boolean = false,
  ) {
    this.name = property.name;
    this.sql = identifier(property.fieldNames[0]);
    this.type = parameterType(property.columnTypes[0]);
    this.sqlType = raw(this.type);
    this.isReference = property.kind !== ReferenceKind.SCALAR;
    this.slot = this.isReference ? Symbol(property.name) : property.name;
  }

  /** The column's name in the database. */
  get fieldName(): string {
    return this.property.fieldNames[0];
  }

  /** Whether MikroORM writes times without a zone as UTC. */
  get isInUtc(): boolean {
    return this.platform.getTimezone() === 'Z';
  }

  /** Whether it is a relation that holds another column of its target than the primary key. */
  get refersToOtherKey(): boolean {
    const { targetMeta, referencedColumnNames } = this.property;
    return !!targetMeta && !targetMeta.getPrimaryProps()[0].fieldNames.includes(referencedColumnNames[0]);
  }

  /** This column of the row that a statement calls `alias`. */
  of(alias: string): Sql {
    return sql`${raw(alias)}.${this.sql}`;
  }

  /** A value of this column's type, hidden from the planner. */
  value(value: unknown): Sql {
    return hidden(value, this.type);
  }

  /** An array of values of this column's type, hidden from the planner. */
  values(values: readonly unknown[]): Sql {
    return hidden(values, `${this.type}[]`);
  }

  /** Turns PostgreSQL's text into the value that MikroORM would give the property. */
  reader(typeId: number): (text: string) => unknown {
    let reader = this.readers.get(typeId);
    if (!reader) this.readers.set(typeId, (reader = this.makeReader(typeId)));
    return reader;
  }

  /** A key from its text, as MikroORM wants it in a condition or a reference. */
  fromText(text: string): unknown {
    return this.reader(TEXT)(text);
  }

  toDatabase(value: unknown): unknown {
    const { customType } = this.property;
    return customType && value != null ? customType.convertToDatabaseValue(value, this.platform) : value;
  }

  /** A property's value as text that PostgreSQL takes for the column. */
  toText(value: unknown): string {
    const stored = this.toDatabase(value);
    return stored instanceof Date ? stored.toISOString() : String(stored);
  }

  private makeReader(typeId: number): (text: string) => unknown {
    const { customType, runtimeType } = this.property;
    if (this.isReference) return (text) => text;
    let parse: (text: string) => unknown = KEPT_AS_TEXT.has(typeId) ? (text) => text : types.getTypeParser(typeId);
    if (this.keepsDigits) parse = parseKeepingDigits;
    if (customType) return (text) => customType.convertToJSValue(parse(text), this.platform);
    if (runtimeType === 'Date') {
      const zone = typeId === TIMESTAMP ? (this.platform.getTimezone() ?? '') : '';
      return (text) => this.platform.parseDate(text + zone);
    }
    return runtimeType === 'number' ? Number : parse;
  }
}

function parameterType(columnType: string): string {
  if (columnType.includes('"')) return columnType;
  const type = columnType.toLowerCase().replace(/\(.*\)/, '');
  if (/^((small|big)?(int|serial)[248]?|integer)\b(?!\[)/.test(type)) return 'bigint';
  if (/^(varchar|char|character|character varying)$/.test(type)) return 'text';
  return type === 'decimal' ? 'numeric' : type;
}
