import type { ImportKind } from '../../import-options';
import { quote } from '../../report';
import type { ReadContext } from '../../record-source';
import { isCode, isWords, shareOf } from '../code-text';
import { headerNames, headerSays, normalizeHeader, type HeaderMeaning, type Role } from './header-names';
import { meansNone, sampleValues, textAt, type FileTable } from './file-table';

const PREVIEW_ROWS = 5;
const PREVIEW_CELL_LENGTH = 200;

const dashed = (role: Role): string => role.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);

/** Hands out a table's columns to roles. Whatever is left becomes attributes. */
export class ColumnRoles {
  private readonly taken = new Set<number>();
  private readonly names: string[];
  private readonly samples = new Map<number, string[]>();

  constructor(
    readonly table: FileTable,
    private readonly kind: ImportKind,
    readonly context: ReadContext,
  ) {
    this.names = table.headers.map(normalizeHeader);
    const rows = table.sample
      .slice(0, PREVIEW_ROWS)
      .map((row) => table.headers.map((_, column) => textAt(row, column).slice(0, PREVIEW_CELL_LENGTH)));
    context.report.table = { headers: table.headers, rows, roles: {} };
    // A column that a flag asks for is not up for guessing.
    for (const role of Object.keys(headerNames[kind]) as Role[]) {
      const column = this.chosen(role);
      if (column !== undefined) this.taken.add(column);
    }
  }

  /** Whether a flag settles the role, be it with `none`. */
  isSettled(role: Role): boolean {
    return this.context.options[`${role}Column`] !== undefined;
  }

  /** The cells of a column that are not empty, in the sample. */
  values(column: number): string[] {
    if (!this.samples.has(column)) this.samples.set(column, sampleValues(this.table, column));
    return this.samples.get(column)!;
  }

  says(column: number, ...meanings: HeaderMeaning[]): boolean {
    return headerSays(this.table.headers[column], ...meanings);
  }

  /** Whether a column's whole header is a known one for the role. */
  fits(column: number, role: Role): boolean {
    return (headerNames[this.kind][role] ?? []).some((tier) => tier.test(this.names[column]));
  }

  holdsCodes(column: number): boolean {
    return shareOf(this.values(column), isCode) >= 0.9;
  }

  holdsWords(column: number): boolean {
    return shareOf(this.values(column), isWords) >= 0.7;
  }

  /** The number of different values in a column, as a share of the rows. */
  variety(column: number): number {
    return new Set(this.values(column)).size / (this.table.sample.length || 1);
  }

  /** The unused columns that could hold names: words that differ from row to row, under no header that says otherwise. */
  textColumns(): number[] {
    return this.free().filter(
      (column) =>
        this.holdsWords(column) && this.variety(column) > 0.5 && !this.says(column, 'detail', 'parent', 'otherLink'),
    );
  }

  /** Finds a role's column by flag or header. `merit` decides between headers that fit equally well. */
  find(role: Role, merit?: (column: number) => number): number | undefined {
    if (this.isSettled(role)) return this.chosen(role);
    for (const tier of headerNames[this.kind][role] ?? []) {
      let candidates = this.free().filter((column) => tier.test(this.names[column]));
      // Templates come with an id column that nobody has filled in.
      if (role === 'key' && this.table.sample.length > 0)
        candidates = candidates.filter((column) => this.values(column).length > 0);
      for (const measure of [(column: number) => Math.sign(this.values(column).length), merit]) {
        if (!measure || candidates.length < 2) continue;
        const merits = candidates.map(measure);
        candidates = candidates.filter((_, at) => merits[at] === Math.max(...merits));
      }
      if (candidates.length > 0 && candidates.every((column) => this.agree(column, candidates[0])))
        return candidates[0];
      if (candidates.length > 1) {
        const listed = candidates.map((column) => this.label(column)).join(' and ');
        throw new Error(
          `The columns ${listed} could each be the ${dashed(role).replace('-', ' ')}. Choose with --${dashed(role)}-column.`,
        );
      }
    }
    return role === 'key' ? this.leadingId() : undefined;
  }

  /** Marks a column as used, and says so in the summary. */
  take<Found extends number | undefined>(what: string, column: Found): Found {
    if (column === undefined) return column;
    this.taken.add(column);
    this.context.report.readAs(`${what} = ${this.label(column)}`);
    this.context.report.readColumnAs(column, what);
    return column;
  }

  takeRole(role: Role, merit?: (column: number) => number): number | undefined {
    return this.take(dashed(role).replace('-', ' '), this.find(role, merit));
  }

  reserve(column: number | undefined): void {
    if (column !== undefined) this.taken.add(column);
  }

  free(): number[] {
    return this.names.map((_, column) => column).filter((column) => !this.taken.has(column));
  }

  matching(pattern: RegExp): number[] {
    return this.free().filter((column) => pattern.test(this.names[column]));
  }

  /** The column that a flag's value names. */
  named(value: string, flag: string): number {
    const { headers } = this.table;
    const column = [
      headers.indexOf(value),
      /^\d+$/.test(value) && Number(value) <= headers.length ? Number(value) - 1 : -1,
      this.names.findIndex((name) => name !== '' && name === normalizeHeader(value)),
    ].find((index) => index >= 0);
    if (column === undefined) throw this.missing(`${flag}: there is no column ${quote(value)}.`);
    return column;
  }

  /** The share of a column's references that name another row by its `target` column, in the sample. */
  hitRate(references: number, target: number): number {
    const targets = new Set(this.values(target));
    const values = this.values(references).filter((text) => !meansNone(text));
    const hits = values.filter(
      (text) =>
        targets.has(text) ||
        text.split(/[,;|]/).some((part) => targets.has(part.trim())) ||
        targets.has(text.replace(/\.0+$/, '')),
    );
    return hits.length / (values.length || 1);
  }

  label(column: number): string {
    const header = this.table.headers[column];
    const unique = header && this.table.headers.indexOf(header) === this.table.headers.lastIndexOf(header);
    return unique ? quote(header) : `column ${column + 1}${header ? ` (${quote(header)})` : ''}`;
  }

  /** An error that also lists what the file has. */
  missing(message: string): Error {
    const { headers, hasHeader, sample } = this.table;
    const cells = (hasHeader ? headers : (sample[0]?.cells ?? []))
      .slice(0, 30)
      .map((cell) => quote(String(cell ?? '')));
    const found = hasHeader ? 'The columns are' : 'No header was recognised (see --header-row); the first row is';
    return new Error(`${message} ${found} ${cells.join(', ')}.`);
  }

  private agree(one: number, other: number): boolean {
    return one === other || this.table.sample.every((row) => textAt(row, one) === textAt(row, other));
  }

  /** Tables mostly open with their own id, whatever stands before the word: "Criteria ID", "org_code". */
  private leadingId(): number | undefined {
    const values = this.values(0);
    const hasOtherRole = Object.values(headerNames[this.kind])
      .flat()
      .some((tier) => tier.test(this.names[0]));
    const isId = /.(id|code|key|number|no)$/.test(this.names[0] ?? '') && !hasOtherRole && !this.taken.has(0);
    return isId && new Set(values).size > 0.9 * this.table.sample.length ? 0 : undefined;
  }

  private chosen(role: Role): number | undefined {
    const value = this.context.options[`${role}Column`];
    return value === undefined || value === 'none' ? undefined : this.named(value, `--${dashed(role)}-column`);
  }
}
