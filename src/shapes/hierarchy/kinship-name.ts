const ORDINALS = `first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
  fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth`.split(/\s+/);
const COUNTS = `one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen twenty`.split(/\s+/);
const SUFFIXES: Record<string, string> = { one: 'st', two: 'nd', few: 'rd', other: 'th' };
const ordinalRules = new Intl.PluralRules('en', { type: 'ordinal' });

/** What someone who is `up` links below a common ancestor is to someone who is `down` links below it. */
export function kinshipName({ up, down, half }: { up: number; down: number; half: boolean }): string {
  const [nearer, removed] = [Math.min(up, down), Math.abs(up - down)];
  if (nearer > 1) return `${ordinal(nearer - 1)} cousin${removed > 0 ? ` ${times(removed)} removed` : ''}`;
  if (nearer === 0) {
    if (removed === 0) return 'self';
    return `${removed > 1 ? `${'great-'.repeat(removed - 2)}grand` : ''}${up < down ? 'parent' : 'child'}`;
  }
  if (removed === 0) return half ? 'half-sibling' : 'sibling';
  const prefix = `${half ? 'half-' : ''}${'great-'.repeat(removed - 1)}`;
  return up < down ? `${prefix}aunt or ${prefix}uncle` : `${prefix}niece or ${prefix}nephew`;
}

function ordinal(number: number): string {
  return ORDINALS[number - 1] ?? `${number}${SUFFIXES[ordinalRules.select(number)]}`;
}

function times(count: number): string {
  return ['once', 'twice'][count - 1] ?? `${COUNTS[count - 1] ?? count} times`;
}
