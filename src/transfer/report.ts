export interface Warning {
  line: number;
  message: string;
}

export interface Tally {
  /** What was counted, in the plural: "categories", "parent links". */
  what: string;
  inFile: number;
  created: number;
  updated: number;
  removed: number;
}

/** One of the first few records, as the import understood it. */
export interface PreviewRecord {
  name: string;
  key: string | null;
  /** What the tree cannot show, such as a spouse or an item's categories. */
  note?: string;
  children: PreviewRecord[];
  /** How many children are not shown. */
  more: number;
}

/** The first rows of a file that is a table. */
export interface PreviewTable {
  headers: string[];
  rows: string[][];
  /** What each column was taken for, such as "name", by its number from 0. */
  roles: Record<number, string>;
}

const KEPT_WARNINGS = 1000;

/** What an import tells its user: how the file was read, what was wrong with it, and what changed. */
export class Report {
  readonly reading: string[] = [];
  /** Problems with single lines; the first thousand are kept. */
  readonly warnings: Warning[] = [];
  /** Warnings that the whole file may have been misread. Each names the flag that settles it. */
  readonly doubts: string[] = [];
  readonly tallies: Tally[] = [];
  /** The top of the file's tree, and how many further roots it has. */
  preview: Pick<PreviewRecord, 'children' | 'more'> = { children: [], more: 0 };
  table?: PreviewTable;
  /** Warnings and doubts together. */
  warningCount = 0;
  /** How often each kind of problem came up. When it hits most of a file, the reading is at fault. */
  readonly faults = { rowsLeftOut: 0, linksLeftOut: 0, clashingIds: 0 };
  committed = false;
  /** The id of the commit that holds the import. */
  commit?: string;
  private last?: Warning;

  constructor(
    private readonly strict = false,
    readonly progress: (step: string, count?: number) => void = () => {},
  ) {}

  readAs(fact: string): void {
    this.reading.push(fact);
  }

  readColumnAs(column: number, role: string): void {
    if (this.table) this.table.roles[column] = role;
  }

  warn(line: number, problem: string, consequence: string): void {
    if (this.strict) throw lineError(line, `${problem} (--strict).`);
    const message = `${problem}; ${consequence}.`;
    // One line can stand for several links, as a child does for one to each parent.
    if (this.last?.line === line && this.last.message === message) return;
    this.last = { line, message };
    if (this.warningCount++ < KEPT_WARNINGS) this.warnings.push(this.last);
  }

  leaveOutRow(line: number, problem: string, consequence = 'the row is left out'): void {
    this.faults.rowsLeftOut++;
    this.warn(line, problem, consequence);
  }

  /** `message` is one or more whole sentences. */
  doubt(message: string): void {
    if (this.strict) throw new Error(`${message.replace(/\.$/, '')} (--strict).`);
    this.doubts.push(message);
    this.warningCount++;
  }

  tally(what: string, inFile: number, changes: Partial<Pick<Tally, 'created' | 'updated' | 'removed'>>): void {
    this.tallies.push({ what, inFile, created: 0, updated: 0, removed: 0, ...changes });
  }
}

export function lineError(line: number, message: string): Error {
  return new Error(`Line ${line}: ${message}`);
}

/** Text from a file as it appears in a message: quoted, short, and with nothing that a terminal would act on. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > 120 ? `${text.slice(0, 117)}...` : text));
}

export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
