import type { SourceRecord } from '../record-source';
import { PlannedLink } from './planned-link';
import { NONE, type FileRecords } from './file-records';

/**
 * Turns paths into records and links. Each distinct path is a step. A step gets its record from the line that ends
 * in it, which may come after its children's or never. Where two ids share a path, children go to the latest.
 */
export class PathTree {
  /** Records that only occur inside other records' paths. */
  readonly implied = new Set<number>();
  private readonly steps = new Map<string, number>();
  /** One link for each step. Its `parent` is a step's number until `links` turns that into a record's number. */
  private readonly stepLinks: PlannedLink[] = [];
  private readonly unclaimed = new Map<number, { name: string; line: number }>();
  private clock = 0;
  private last: { names: string[]; steps: number[] } = { names: [], steps: [] };

  constructor(private readonly records: FileRecords) {}

  add(row: SourceRecord): number {
    const names = row.path!;
    const steps: number[] = [];
    // Most lines start as the one before did, which saves looking those steps up.
    while (steps.length < names.length - 1 && names[steps.length] === this.last.names[steps.length])
      steps.push(this.last.steps[steps.length]);
    while (steps.length < names.length) {
      const [parent, name] = [steps.at(-1) ?? NONE, names[steps.length]];
      steps.push(this.steps.get(`${parent} ${name}`) ?? this.addStep(parent, name, row.line));
    }
    this.last = { names, steps };

    const name = names.at(-1)!;
    let step = steps.at(-1)!;
    const holder = this.stepLinks[step].child;
    if (holder !== NONE) {
      if (row.id === undefined || row.id === this.records.fileIds[holder]) return holder;
      step = steps[steps.length - 1] = this.addStep(this.stepLinks[step].parent, name, row.line);
    }
    this.unclaimed.delete(step);
    const link = this.stepLinks[step];
    link.child = this.records.add({ ...row, name: row.name ?? name });
    link.order = this.clock++;
    link.rank = row.rank ?? 0;
    return link.child;
  }

  links(): PlannedLink[] {
    for (const [step, record] of this.unclaimed)
      this.implied.add((this.stepLinks[step].child = this.records.add(record)));
    for (const link of this.stepLinks) link.parent = link.parent === NONE ? NONE : this.stepLinks[link.parent].child;
    this.steps.clear();
    return this.stepLinks;
  }

  private addStep(parent: number, name: string, line: number): number {
    const step = this.stepLinks.push(new PlannedLink(parent, NONE, this.clock++)) - 1;
    this.steps.set(`${parent} ${name}`, step);
    this.unclaimed.set(step, { name, line });
    return step;
  }
}
