/** A field's name in the cache. Arguments that are null count as left out, and their order does not matter. */
export function storeKey(fieldName: string, args: Record<string, unknown>): string {
  const given = Object.entries(args).filter(([, value]) => value !== null && value !== undefined);
  return given.length === 0 ? fieldName : `${fieldName}(${JSON.stringify(Object.fromEntries(given), sortKeys)})`;
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
