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

const KEPT_WARNINGS = 1000;

/** What an import tells its user: how the file was read, what was wrong with it, and what changed. */
export class Report {
  readonly reading: string[] = [];
  readonly warnings: Warning[] = [];
  readonly tallies: Tally[] = [];
  warningCount = 0;
  committed = false;
  private last?: Warning;

  constructor(
    private readonly strict = false,
    readonly progress: (step: string, count?: number) => void = () => {},
  ) {}

  readAs(fact: string): void {
    this.reading.push(fact);
  }

  warn(line: number, problem: string, consequence: string): void {
    if (this.strict) throw lineError(line, `${problem} (--strict).`);
    const message = `${problem}; ${consequence}.`;
    // One line can stand for several links, as a child does for one to each parent.
    if (this.last?.line === line && this.last.message === message) return;
    this.last = { line, message };
    if (this.warningCount++ < KEPT_WARNINGS) this.warnings.push(this.last);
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
