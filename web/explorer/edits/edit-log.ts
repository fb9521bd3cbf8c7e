/** Takes something back, and gives what takes that back in turn. */
export type Reversal = () => Promise<Reversal>;

/** Something that the user did. */
export interface Step {
  /** A sentence without its full stop, such as: Renamed “Noir”. */
  text: string;
  /** Missing if nothing changed, or if it cannot be taken back. */
  reverse: Reversal | undefined;
  /** The page before and after, if the step led to another. */
  route?: { from: string; to: string };
}

export interface Message {
  text: string;
  error?: unknown;
  offer?: 'undo' | 'redo';
}

export interface EditLogOptions {
  /** Reverts a commit and gives the id of the commit that did so. */
  revert: (commit: string) => Promise<string>;
  /** Goes to the page `to` if the user is still on the page `from`. */
  follow: (route: { from: string; to: string }) => void;
}

/** This tab's edits: it runs them one after another, keeps them for undo and redo, and holds the latest message. */
export class EditLog {
  message: Message | undefined;
  /** The commits whose mutations went through this tab's cache, which therefore needs no word of them from the feed. */
  readonly ownCommits = new Set<string>();

  private readonly stacks: Record<'undo' | 'redo', Step[]> = { undo: [], redo: [] };
  private readonly listeners = new Set<() => void>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: EditLogOptions) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Taking turns keeps the undo stack in the order of the commits, and lets Ctrl+Z wait for the edit before it. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  record(step: Step): void {
    if (!step.reverse) return this.show({ text: step.text });
    this.stacks.undo.push(step);
    this.stacks.redo = [];
    this.show({ text: step.text, offer: 'undo' });
  }

  /** Reverts commits, the latest first. After a failure it goes on from the one that failed. */
  reversalOf(commits: string[]): Reversal | undefined {
    if (commits.length === 0) return undefined;
    const reverts: string[] = [];
    return async () => {
      for (const commit of commits.toReversed().slice(reverts.length)) {
        reverts.push(await this.options.revert(commit));
        this.ownCommits.add(reverts.at(-1)!);
      }
      return this.reversalOf(reverts)!;
    };
  }

  /** Reverts anyone's commit, as an edit of its own. */
  revert(commit: string, text: string): Promise<void> {
    return this.inTurn(async () => this.record({ text, reverse: await this.reversalOf([commit])!() }));
  }

  /** A redo takes back an undo, so both are one procedure. */
  takeBack(kind: 'undo' | 'redo'): Promise<void> {
    const opposite = kind === 'undo' ? 'redo' : 'undo';
    return this.inTurn(async () => {
      const step = this.stacks[kind].pop();
      if (!step?.reverse) return this.show({ text: `There is nothing to ${kind}` });
      const route = step.route && { from: step.route.to, to: step.route.from };
      try {
        this.stacks[opposite].push({ text: step.text, reverse: await step.reverse(), route });
        if (route) this.options.follow(route);
        this.show({ text: `${kind === 'undo' ? 'Undone' : 'Redone'}: ${step.text}`, offer: opposite });
      } catch (error) {
        // A refusal would come again and bar the way to older steps. A lost connection is worth another try.
        const mayRetry = error instanceof TypeError;
        if (mayRetry) this.stacks[kind].push(step);
        this.show({ text: `Could not ${kind}: ${step.text}`, error, offer: mayRetry ? kind : undefined });
      }
    });
  }

  show(message: Message | undefined): void {
    this.message = message;
    for (const listener of this.listeners) listener();
  }
}
