// Sibling positions are decimals, so that a place between any two exists and an insert writes one row.

/** Digits added when a gap is used up: room for a thousand more. */
const EXTRA_DIGITS = 3;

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
 * A position between two others; null stands for the start or the end. The neighbour with more digits was inserted
 * last, and the next insert is likely to follow it, so the new one takes the smallest step from there. Halving would
 * add a digit for every three such inserts.
 */
export function between(low: string | null, high: string | null): string {
  if (high === null) return String(low === null ? 1n : whole(low) + 1n);
  if (low === null) return String(whole(high) - 1n);
  const lean = Math.sign(digitsOf(low) - digitsOf(high));
  for (let digits = Math.max(digitsOf(low), digitsOf(high)); ; digits += EXTRA_DIGITS) {
    const [from, to] = [toUnits(low, digits), toUnits(high, digits)];
    if (to <= from) throw new Error(`The positions ${low} and ${high} are out of order.`);
    if (to - from > 1n) return fromUnits(lean > 0 ? from + 1n : lean < 0 ? to - 1n : (from + to) / 2n, digits);
  }
}

/** A step so small that `count` of them fit between two positions. */
export function stepWithin(low: string, high: string | null, count: number): string {
  if (high === null) return '1';
  for (let digits = Math.max(digitsOf(low), digitsOf(high)); ; digits++) {
    if (toUnits(high, digits) - toUnits(low, digits) > BigInt(count)) return fromUnits(1n, digits);
  }
}
