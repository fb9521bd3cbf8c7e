import type { PreviewRecord, Report, Tally } from '../transfer/report';
import { printable } from './describe-error';

const SHOWN_WARNINGS = 50;
const SINGULARS: Record<string, string> = { categories: 'category', people: 'person' };

const number = (count: number): string => count.toLocaleString('en-US');

export function printSummary(file: string, report: Report, dryRun: boolean): void {
  const shown = report.warnings.sort((a, b) => a.line - b.line).slice(0, SHOWN_WARNINGS);
  for (const { line, message } of shown) console.error(printable(`Warning, line ${line}: ${message}`));
  const hidden = report.warningCount - report.doubts.length - shown.length;
  if (hidden > 0) console.error(`... and ${number(hidden)} more warnings.`);
  for (const doubt of report.doubts) console.error(printable(`Warning: ${doubt}`));

  console.log(printable(`Read ${file === '-' ? 'standard input' : file} as: ${report.reading.join('; ')}.`));
  for (const line of drawTree(report.preview, '  ')) console.log(line);
  for (const tally of report.tallies) console.log(`  ${describeTally(tally, dryRun)}`);
  if (report.commit) console.log(`  commit ${report.commit}, which stemma revert can undo`);
  const outcome = dryRun ? 'Dry run: nothing was written' : report.committed ? 'Imported' : 'Nothing changed';
  const { warningCount } = report;
  console.log(
    `${outcome}${warningCount === 0 ? '' : `, with ${number(warningCount)} warning${warningCount === 1 ? '' : 's'}`}.`,
  );
}

function drawTree({ children, more }: Report['preview'], indent: string): string[] {
  const lines = children.flatMap((record, at) => {
    const isLast = at === children.length - 1 && more === 0;
    const below = record.children.length > 0 ? drawTree(record, indent + (isLast ? '   ' : '│  ')) : [];
    return [`${indent}${isLast ? '└─' : '├─'} ${describeRecord(record)}`, ...below];
  });
  return more > 0 ? [...lines, `${indent}└─ ... ${number(more)} more`] : lines;
}

function describeRecord({ name, key, note, children, more }: PreviewRecord): string {
  const short = (text: string): string => printable(text.replace(/^(.{67}).{4,}$/su, '$1...'));
  const notes = [note && short(note), children.length === 0 && more > 0 && `${number(more)} below`].filter(Boolean);
  return `${short(name)}${key === null || key === name ? '' : ` [${short(key)}]`}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}

function describeTally({ what, inFile, created, updated, removed }: Tally, dryRun: boolean): string {
  const counts: [number, string, string][] = [
    [created, 'created', 'to create'],
    [updated, 'updated', 'to update'],
    [removed, 'removed', 'to remove'],
    [inFile - created - updated, 'unchanged', 'unchanged'],
  ];
  const changes = counts
    .filter(([count]) => count > 0)
    .map(([count, done, toDo]) => `${number(count)} ${dryRun ? toDo : done}`);
  const noun = inFile === 1 ? (SINGULARS[what] ?? what.slice(0, -1)) : what;
  return `${number(inFile)} ${noun}${changes.length > 0 ? `: ${changes.join(', ')}` : ''}`;
}

/** One line on a terminal, rewritten in place. Its seconds keep counting while the database works. */
export function showProgress(): { update(step: string, count?: number): void; clear(): void } {
  const started = performance.now();
  let text = '';
  let timer: NodeJS.Timeout | undefined;
  const draw = (): unknown =>
    process.stderr.write(`\r\x1b[K${text} (${Math.floor((performance.now() - started) / 1000)} s)`);
  return {
    update(step, count) {
      if (!process.stderr.isTTY) return;
      text = count === undefined ? step : `${step} ${number(count)} rows`;
      timer ??= setInterval(draw, 1000).unref();
      draw();
    },
    clear() {
      if (timer) process.stderr.write('\r\x1b[K');
      clearInterval(timer);
      timer = undefined;
    },
  };
}
