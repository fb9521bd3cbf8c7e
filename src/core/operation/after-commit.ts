import type { GraphQLError } from 'graphql';

/** What an error adds to its message if fields were committed before it. Its extensions say the same. */
export function commitNote({ extensions, path }: Pick<GraphQLError, 'extensions' | 'path'>): string {
  if (extensions?.committed !== true) return '';
  const fields = extensions.committedFields as string[];
  if (fields.includes(String(path?.[0]))) return ' The write itself was committed, so do not repeat it.';
  return ` The write of ${fields.map((field) => `\`${field}\``).join(', ')} was committed before this, so do not repeat it.`;
}

/**
 * Marks each error that could make a client believe that a committed write has failed: one in the field that wrote, and
 * any error that has taken all the data with it.
 */
export function markCommitted(errors: readonly GraphQLError[], written: Set<string>, hasData: boolean): void {
  for (const error of written.size > 0 ? errors : []) {
    if (hasData && !written.has(String(error.path?.[0]))) continue;
    Object.assign(error, { extensions: { ...error.extensions, committed: true, committedFields: [...written] } });
    error.message += commitNote(error);
  }
}
