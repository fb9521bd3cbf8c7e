/** Something that the user did, and the commits that did it. */
export interface Step {
  /** A sentence without its full stop, such as: Renamed “Noir”. */
  text: string;
  commits: string[];
  /** The page before and after, if the step led to another. */
  route?: { from: string; to: string };
}

export interface Message {
  text: string;
  error?: unknown;
  offer?: 'undo' | 'redo';
}

export interface EditLogOptions {
  /** Reverts a commit and gives the id of the commit that did so. It is missing where the server has no `revert`. */
  revert?: (commit: string) => Promise<string>;
  /** Goes to the page `to` if the user is still on the page `from`. */
  follow: (route: { from: string; to: string }) => void;
}

/** This tab's edits: it runs them one after another, keeps them for undo and redo, and holds the latest message. */
export class EditLog {
  message: Message | undefined;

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
    if (step.commits.length === 0 || !this.options.revert) return this.show({ text: step.text });
    this.stacks.undo.push(step);
    this.stacks.redo = [];
    this.show({ text: step.text, offer: 'undo' });
  }

  /** Reverts anyone's commit, as an edit of its own. */
  revert(commit: string, text: string): Promise<void> {
    return this.inTurn(async () => this.record({ text, commits: [await this.options.revert!(commit)] }));
  }

  /** A redo is the revert of the undo's commits, so both are one procedure. */
  takeBack(kind: 'undo' | 'redo'): Promise<void> {
    const opposite = kind === 'undo' ? 'redo' : 'undo';
    return this.inTurn(async () => {
      if (!this.options.revert) return this.show({ text: 'This server keeps no history, so nothing can be undone' });
      const step = this.stacks[kind].pop();
      if (!step) return this.show({ text: `There is nothing to ${kind}` });
      const route = step.route && { from: step.route.to, to: step.route.from };
      const done: Step = { text: step.text, commits: [], route };
      try {
        for (; step.commits.length > 0; step.commits.pop()) {
          done.commits.push(await this.options.revert(step.commits.at(-1)!));
        }
        if (route) this.options.follow(route);
        this.show({ text: `${kind === 'undo' ? 'Undone' : 'Redone'}: ${step.text}`, offer: opposite });
      } catch (error) {
        // A refusal would come again and bar the way to older steps. A lost connection is worth another try.
        const mayRetry = error instanceof TypeError;
        if (mayRetry) this.stacks[kind].push(step);
        this.show({ text: `Could not ${kind}: ${step.text}`, error, offer: mayRetry ? kind : undefined });
      }
      if (done.commits.length > 0) this.stacks[opposite].push(done);
    });
  }

  show(message: Message | undefined): void {
    this.message = message;
    for (const listener of this.listeners) listener();
  }
}
