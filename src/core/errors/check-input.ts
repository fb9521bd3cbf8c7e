import { StemmaError } from './stemma-error';

// With the u flag, a surrogate matches only when it lacks its other half.
const UNSTORABLE = /[\0\ud800-\udfff]/u;

/** Refuses text that PostgreSQL would reject or alter. */
export function checkText(text: string, where = 'Text'): string {
  if (!UNSTORABLE.test(text)) return text;
  const what = text.includes('\0') ? 'a NUL character' : 'half of a surrogate pair';
  throw new StemmaError('BAD_USER_INPUT', `${where} cannot contain ${what}.`);
}

/** Checks all the text in a field's arguments, and how deep they nest. */
export function checkInput(args: object, maxDepth: number): void {
  const visit = (value: unknown, name: string, depth: number): void => {
    if (typeof value === 'string') checkText(value, `The value of ${JSON.stringify(name)}`);
    if (typeof value === 'number' && !Number.isFinite(value)) {
      throw new StemmaError('BAD_USER_INPUT', `The number in ${JSON.stringify(name)} is out of range.`);
    }
    if (typeof value !== 'object' || value === null) return;
    if (depth > maxDepth) throw new StemmaError('LIMIT_EXCEEDED', `Inputs may nest ${maxDepth} levels deep at most.`);
    if (Array.isArray(value)) {
      // A list of objects counts as one level, so that the limit is also the depth of a nested subtree.
      for (const element of value) visit(element, name, Array.isArray(element) ? depth + 1 : depth);
    } else {
      for (const [key, entry] of Object.entries(value)) visit(entry, checkText(key, 'A field name'), depth + 1);
    }
  };
  visit(args, 'input', 0);
}
