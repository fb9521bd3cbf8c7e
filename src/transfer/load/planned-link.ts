/** A link from a parent to a child, as the file wants it or as the database has it. Parent 0 stands for the roots. */
export class PlannedLink {
  /** The row's id; 0 for one that does not exist yet. */
  id = 0;
  /** Orders one category's parents. It is the stored row's rank, or the number that an export gave this parent. */
  rank = 0;
  /** Set on stored links only. Text, as positions have any number of digits. */
  position: string | undefined = undefined;
  rankChanged = false;

  constructor(
    /** Records' numbers while the file is read, and the database's ids once all have one. */
    public parent: number,
    public child: number,
    /** Sorts siblings into file order; -1 for a stored link that the file does not list. */
    public order: number,
  ) {}
}
