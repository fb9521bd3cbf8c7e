// Sibling positions are decimals, so that a place between any two exists and an insert writes one row.

/** A neighbour with this many more digits than the other is taken for the end of a run of inserts. */
const RUN_DIGITS = 3;

export function digitsOf(decimal: string): number {
  return decimal.split('.')[1]?.length ?? 0;
}

function toUnits(decimal: string, digits: number): bigint {
  const [whole, fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(digits, '0'));
}

function fromUnits(units: bigint, digits: number): string {
  const text = (units < 0n ? -units : units).toString().padStart(digits + 1, '0');
  const sign = units < 0n ? '-' : '';
  return digits === 0 ? sign + text : `${sign}${text.slice(0, -digits)}.${text.slice(-digits)}`;
}

function whole(decimal: string): bigint {
  return BigInt(decimal.split('.')[0]);
}

/**
 * A position between two others; null stands for the start or the end.
 *
 * Halving the gap adds a digit for every three inserts into it, which is the best that can be done if they come in no
 * order. But inserts often come in a run, each right after the last. The last one is then much longer than its other
 * neighbour, and the smallest step from it leaves room for a thousand more before digits are added.
 */
export function between(low: string | null, high: string | null): string {
  if (high === null) return String(low === null ? 1n : whole(low) + 1n);
  if (low === null) return String(whole(high) - 1n);
  const longer = digitsOf(low) - digitsOf(high);
  const isRun = Math.abs(longer) >= RUN_DIGITS;
  for (let digits = Math.max(digitsOf(low), digitsOf(high)); ; digits += isRun ? RUN_DIGITS : 1) {
    const [from, to] = [toUnits(low, digits), toUnits(high, digits)];
    if (to <= from) throw new Error(`The positions ${low} and ${high} are out of order.`);
    if (to - from > 1n) return fromUnits(!isRun ? (from + to) / 2n : longer > 0 ? from + 1n : to - 1n, digits);
  }
}

/** A step so small that `count` of them fit between two positions. */
export function stepWithin(low: string, high: string | null, count: number): string {
  if (high === null) return '1';
  for (let digits = Math.max(digitsOf(low), digitsOf(high)); ; digits++) {
    if (toUnits(high, digits) - toUnits(low, digits) > BigInt(count)) return fromUnits(1n, digits);
  }
}
