const missed: string[] = [];
let targets = 0;

export const count = (value: number): string => Math.round(value).toLocaleString('en-US');
export const decimal = (value: number): string => (value >= 100 ? count(value) : value.toFixed(value >= 10 ? 1 : 2));

/** Tables go to standard output and progress to standard error, so that a redirect catches only the results. */
export function progress(text: string): void {
  console.error(`[${count(performance.now() / 1000)} s] ${text}`);
}

function judge(name: string, value: number, met: boolean, target: string, format: typeof decimal): string {
  targets++;
  if (!met) missed.push(`${name}: ${format(value)}, wanted ${target}`);
  return `${format(value)} (${target}: ${met ? 'met' : '**missed**'})`;
}

export const atLeast = (name: string, value: number, target: number): string =>
  judge(name, value, value >= target, `≥ ${target}`, decimal);
export const atMost = (name: string, value: number, target: number, format = decimal): string =>
  judge(name, value, value <= target, `≤ ${format(target).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1')}`, format);
export const memory = (name: string, megabytes: number, target = 512): string =>
  atMost(`${name}, peak MB`, megabytes, target, count);

export function printTable(title: string, header: string[], rows: string[][]): void {
  const alignment = header.map((_, column) => (rows.every((row) => /^(\d|$)/.test(row[column])) ? '--:' : '---'));
  console.log(`\n### ${title}\n`);
  for (const cells of [header, alignment, ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

export function printTargetSummary(): void {
  console.log(`\n${targets - missed.length} of ${targets} targets met.`);
  for (const line of missed) console.log(`- Missed: ${line}`);
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}
export const median = (values: number[]): number => percentile(values, 0.5);
