import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { MikroORM } from '@mikro-orm/postgresql';
import { isBadValue } from './failures';
import { borrowedOrmContext } from './orm-context';
import type { Snapshot } from './snapshot';
import type { Result, Session, SmallRead, Statement, StatementObserver } from './statement';

// Waking PostgreSQL, and being woken by it, costs more than finding a record does. So requests for the same small query
// that arrive in one turn of the event loop read one snapshot, in one round trip. The snapshot is taken after the last
// of them arrived, so it is stale for none.

/** A larger burst is spread over several connections. */
const MOST_MEMBERS = 32;

/** A snapshot, and the statements that its members will send in its first round trip. */
class Group {
  readonly results: Promise<Result[]>;
  readonly statements: Statement[] = [];
  members = 0;
  isSent = false;
  /** The round trip counts as a user too, since a member can end before it does. */
  private users = 1;

  constructor(readonly snapshot: Snapshot) {
    this.results = endOfTurn()
      .then(() => ((this.isSent = true), snapshot.send(this.statements)))
      .finally(() => this.leave());
  }

  /** The results of these statements. Undefined if another member may have spoilt them. */
  async join(statements: Statement[]): Promise<Result[] | undefined> {
    this.members++;
    this.users++;
    const end = this.statements.push(...statements);
    try {
      const results = (await this.results).slice(end - statements.length, end);
      // The limit on a result's size holds for the whole round trip.
      return results.some(({ truncated }) => truncated) ? undefined : results;
    } catch (error) {
      if (isBadValue(error)) return undefined;
      throw error;
    }
  }

  leave(): void {
    if (--this.users === 0) this.snapshot.end();
  }
}

/** What the requests for one small read have in common. */
interface Requests {
  /** Unset until one has run. False for good once one has sent more, since that could hold up the others in a group. */
  isOneTrip?: boolean;
  /** How many have not ended. */
  running: number;
  /** The latest group, until one of its members ends. */
  group?: Group;
}

const known = new WeakMap<SmallRead, Requests>();

function requestsFor(read: SmallRead): Requests {
  if (!known.has(read)) known.set(read, { running: 0 });
  return known.get(read)!;
}

/** A query's snapshot, which is its own unless its first round trip is a small read that others are sending too. */
export class SharingSession implements Session {
  private snapshot: Snapshot | undefined;
  private group: Group | undefined;
  private requests: Requests | undefined;
  private joining: Promise<unknown> | undefined;
  private uses = 0;
  private ended = false;

  constructor(
    private readonly orm: MikroORM,
    private readonly open: () => Snapshot,
  ) {}

  get revision(): string | undefined {
    return this.snapshot?.revision;
  }

  get failure(): unknown {
    return this.snapshot?.failure;
  }

  send(statements: Statement[], read?: SmallRead): Promise<Result[]> {
    if (++this.uses === 1 && read && !this.ended) {
      const requests = (this.requests = requestsFor(read));
      // A request that is alone has nobody to wait for.
      if (++requests.running > 1 && requests.isOneTrip) return (this.joining = this.sendInGroup(statements, requests));
    }
    return this.onSnapshot((snapshot) => snapshot.send(statements));
  }

  ormContext(observe: StatementObserver): unknown {
    return borrowedOrmContext(this.orm, observe, () => {
      this.uses++;
      return this.onSnapshot((snapshot) => snapshot.begun());
    });
  }

  end(): void {
    this.ended = true;
    if (this.requests) {
      this.requests.running--;
      this.requests.isOneTrip = this.uses === 1 && this.requests.isOneTrip !== false;
    }
    if (this.group) this.leaveGroup();
    else this.snapshot?.end();
  }

  private async sendInGroup(statements: Statement[], requests: Requests): Promise<Result[]> {
    if (!requests.group || requests.group.isSent || requests.group.members === MOST_MEMBERS)
      requests.group = new Group(this.open());
    this.group = requests.group;
    this.snapshot = this.group.snapshot;
    const results = await this.group.join(statements);
    if (results) return results;
    this.leaveGroup();
    return this.current().send(statements);
  }

  /** A statement that went ahead of the group's would take the snapshot before all its members had arrived. */
  private onSnapshot<T>(use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    return this.joining ? this.joining.then(() => use(this.current())) : use(this.current());
  }

  private leaveGroup(): void {
    if (this.group?.isSent && this.requests!.group === this.group) this.requests!.group = undefined;
    this.group?.leave();
    this.group = this.snapshot = undefined;
  }

  /** After the end, this gives a snapshot that refuses every statement. */
  private current(): Snapshot {
    this.snapshot ??= this.open();
    if (this.ended) this.snapshot.end();
    return this.snapshot;
  }
}
