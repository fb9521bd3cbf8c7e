import { refuseManyRecords } from '../import-limits';
import { quote, type Report } from '../report';
import { UNNAMED_ID, type SourceRecord } from '../record-source';
import { checkKey, checkText } from './storable';

/** A record's number where there is no record: the parent of a root. */
export const NONE = -1;
export const AMBIGUOUS = -2;

/**
 * The records of one file, numbered from 0 in file order. Each field is an array of its own,
 * which for a million records takes far less memory than an object each. Attributes are not held at all.
 */
export class FileRecords {
  readonly lines: number[] = [];
  readonly names: (string | undefined)[] = [];
  readonly firstNames: (string | null | undefined)[] = [];
  readonly lastNames: (string | null | undefined)[] = [];
  /** What the file calls each record. */
  readonly fileIds: (string | undefined)[] = [];
  /** The database's ids; 0 until a record is matched or created. */
  readonly ids: number[] = [];
  /** Records that were not in the database. */
  isNew = new Uint8Array(0);
  /** The file's own records come first. After them come those that it only refers to. */
  count = 0;
  readonly nths = new Map<number, number>();

  private readonly byFileId = new Map<string, number>();
  private readonly byAlias = new Map<string, number>();
  private readonly byOutsideId = new Map<number, number>();
  private readonly ownKeys = new Map<number, string | null>();

  constructor(
    readonly prefix: string,
    private readonly report: Report,
  ) {}

  /** Gives the record's number, which is an earlier row's if that had the same id. */
  add(record: SourceRecord): number {
    const { line, id, name, alias } = record;
    const earlier = id === undefined ? undefined : this.byFileId.get(id);
    if (earlier !== undefined) {
      const first = (this.names[earlier] ??= name);
      checkText(name, line);
      if (name !== undefined && name !== first) {
        const problem = `the id ${quote(id!)} names ${quote(name)} here but ${quote(first!)} on line ${this.lines[earlier]}`;
        this.report.faults.clashingIds++;
        this.report.warn(line, problem, 'both are taken as one record, with the first name');
      }
      return earlier;
    }

    const number = this.count++;
    refuseManyRecords(this.count);
    for (const text of [name, record.firstName, record.lastName]) checkText(text, line);
    this.lines.push(line);
    this.names.push(name);
    this.fileIds.push(id);
    this.ids.push(0);
    if (record.firstName !== undefined) this.firstNames[number] = record.firstName;
    if (record.lastName !== undefined) this.lastNames[number] = record.lastName;
    if (id !== undefined) this.byFileId.set(id, number);
    if (alias !== undefined) this.byAlias.set(alias, this.byAlias.has(alias) ? AMBIGUOUS : number);
    if (record.key !== undefined) this.ownKeys.set(number, record.key);
    if (record.nth !== undefined) this.nths.set(number, record.nth);
    const key = this.keyOf(number);
    if (key !== null) checkKey(key, line);
    return number;
  }

  /** A record of the database that the file refers to but does not hold. */
  addOutside(id: number): number {
    if (!this.byOutsideId.has(id)) this.byOutsideId.set(id, this.ids.push(id) - 1);
    return this.byOutsideId.get(id)!;
  }

  find(reference: string): number | undefined {
    const byAlias = this.byAlias.get(reference);
    return byAlias === undefined || byAlias === AMBIGUOUS ? (this.byFileId.get(reference) ?? byAlias) : byAlias;
  }

  keyOf(number: number): string | null {
    const key = this.ownKeys.has(number) ? this.ownKeys.get(number) : this.fileIds[number];
    return key === undefined || key === null ? null : this.prefix + key;
  }

  /** Whether the file gives the record an identity, and not only a name and a place. */
  isIdentified(number: number): boolean {
    return this.fileIds[number]?.startsWith(UNNAMED_ID) === false;
  }

  /**
   * Records without keys are matched by name, which would mix two sources. So under a prefix these
   * get their name as their key, and a number after it where names repeat.
   */
  keyByName(numbers: number[]): void {
    if (this.prefix === '') return;
    const taken = new Set<string>();
    const repeats = new Map<string, number>();
    for (const number of numbers) {
      const name = this.names[number]!;
      let key = name;
      while (taken.has(key) || this.byFileId.has(key)) {
        repeats.set(name, (repeats.get(name) ?? 1) + 1);
        key = `${name} (${repeats.get(name)})`;
      }
      taken.add(key);
      checkKey(this.prefix + key, this.lines[number]);
      this.ownKeys.set(number, key);
    }
  }

  keyless(): number[] {
    const numbers: number[] = [];
    for (let number = 0; number < this.count; number++) if (this.keyOf(number) === null) numbers.push(number);
    return numbers;
  }

  label(number: number): string {
    return quote(this.names[number] ?? this.fileIds[number] ?? '');
  }
}
