import type { Database } from '../../database/database';
import { parseRevision } from '../../database/revisions';
import type { Snapshot } from '../../database/snapshot';
import type { Result, Statement } from '../../database/statement';
import type { Catalog } from '../metadata/catalog';
import type { Table } from '../metadata/table';
import { byName, type RowReader } from '../sql/row-reader';
import { tableFacts, type Fact } from './facts';
import { recordedChangesOf, type RecordedChanges } from './recorded-changes';

/** A response that has not been asked for during this many changed facts is dropped unchecked. */
const FACTS_KEPT = 100_000;
/** History can be locked, as by a migration. After this long, callers do better to run their query. */
const PATIENCE_MS = 500;
/** How long history is left alone after it could not be read. */
const REST_MS = 5000;

/**
 * The facts that commits have changed lately, read from history whenever the database has a new revision. Each reading
 * is a numbered step, so that a response need be checked only against the steps since its last check.
 */
export class ChangeLog {
  /** The last step. A query that starts now sees every commit up to it. */
  step = 0;
  private revision: string | undefined;
  private setUp: string | undefined;
  private recorded: Table[] = [];
  /** The facts of the latest steps, oldest first. */
  private steps: Fact[][] = [];
  private factCount = 0;
  /** Set while history is being read. It gives false if that fails, or as soon as it is overdue. */
  private reading: Promise<boolean> | undefined;
  private restsUntil = 0;

  private constructor(
    private readonly database: Database,
    private readonly catalog: Catalog,
    private readonly history: RecordedChanges,
  ) {}

  /** A model without history has none. */
  static of(database: Database, catalog: Catalog): ChangeLog | undefined {
    const history = recordedChangesOf(catalog);
    return history && new ChangeLog(database, catalog, history);
  }

  /** Whether the steps end at exactly this revision. */
  isAt(revision: string): boolean {
    return this.revision === revision;
  }

  /** Whether none of these sorted facts has changed in the steps after `step`. */
  spares(facts: Int32Array, step: number): boolean {
    const first = this.steps.length - (this.step - step);
    if (first < 0) return false;
    for (let index = first; index < this.steps.length; index++) {
      for (const fact of this.steps[index]) if (includes(facts, fact)) return false;
    }
    return true;
  }

  /** Reads on to this revision, which the database has had, or to a later one. Gives false if it could not. */
  async reach(revision: string): Promise<boolean> {
    // A reading that is under way may have begun before the revision, but the next one cannot have.
    if (this.reading && !(await this.reading)) return false;
    if (this.isAt(revision)) return true;
    return performance.now() >= this.restsUntil && (this.reading ??= this.startReading());
  }

  /** A slow reading goes on after its callers have given up, so that the responses which it spares are not lost. */
  private startReading(): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MS, false);
      void this.read().then((succeeded) => {
        clearTimeout(timer);
        this.reading = undefined;
        resolve(succeeded);
      });
    });
  }

  private async read(): Promise<boolean> {
    const snapshot = this.database.snapshot([], { revision: true });
    try {
      this.append(await this.readStep(snapshot), snapshot.revision);
    } catch {
      // A failure need not be reported here. Queries then run, and meet it themselves if it concerns them.
      this.restsUntil = performance.now() + REST_MS;
      this.append({ setUp: undefined, recorded: [], facts: undefined }, undefined);
    } finally {
      snapshot.end();
    }
    return this.revision !== undefined;
  }

  private async readStep(snapshot: Snapshot): Promise<Step> {
    const { history, recorded, revision, setUp: earlierSetUp } = this;
    const reader = batchingReader(snapshot);
    const earlier = revision === undefined ? undefined : parseRevision(revision);
    const [setUp, facts] = await Promise.all([
      history.readSetUp(reader),
      earlier && recorded.length > 0 ? history.readFacts(reader, earlier.snapshot) : [],
    ]);
    const isSameServer = !!snapshot.revision && parseRevision(snapshot.revision).server === earlier?.server;
    if (isSameServer && setUp === earlierSetUp) return { setUp, recorded, facts };
    return { setUp, recorded: await history.findRecordedTables(reader), facts: undefined };
  }

  private append({ setUp, recorded, facts }: Step, revision: string | undefined): void {
    Object.assign(this, { setUp, recorded, revision });
    this.step++;
    if (!facts) {
      this.steps = [];
      this.factCount = 0;
      return;
    }
    const unrecorded = this.catalog.all().filter((table) => !recorded.includes(table));
    const changed = [...new Set([...facts, ...unrecorded.map((table) => tableFacts(table).unknown)])];
    // A commit elsewhere makes a step without facts, which takes room too.
    this.factCount += changed.length + 1;
    this.steps.push(changed);
    if (this.factCount <= FACTS_KEPT) return;
    let dropped = 0;
    while (this.factCount > FACTS_KEPT / 2) this.factCount -= this.steps[dropped++].length + 1;
    this.steps = this.steps.slice(dropped);
  }
}

interface Step {
  setUp: string | undefined;
  recorded: Table[];
  /** Undefined if anything could have changed. */
  facts: Fact[] | undefined;
}

/** Sends the statements of one tick in one round trip. */
function batchingReader(snapshot: Snapshot): RowReader {
  let batch: { statements: Statement[]; results: Promise<Result[]> } | undefined;
  return {
    async rows<Row>(statement: Parameters<RowReader['rows']>[0]): Promise<Row[]> {
      if (!batch) {
        const statements: Statement[] = [];
        const send = (): Promise<Result[]> => ((batch = undefined), snapshot.send(statements));
        batch = { statements, results: Promise.resolve().then(send) };
      }
      const index = batch.statements.push(statement.statement()) - 1;
      return byName((await batch.results)[index], (text) => text);
    },
  };
}

function includes(sorted: Int32Array, value: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}
