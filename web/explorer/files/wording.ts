import type { ImportKind } from '../../../src/transfer/import-options';

export const kindLabels: Record<ImportKind, string> = {
  categories: 'Categories',
  items: 'Items',
  people: 'People',
  connections: 'Connections',
};

/** The parameter name-column is the field "Name column". */
export function labelOf(parameter: string): string {
  return parameter.replace(/^./, (letter) => letter.toUpperCase()).replaceAll('-', ' ');
}

/** The import words its advice for the command line. This names the form's fields in the place of the flags. */
export function inFormWords(text: string): string {
  // What is in straight quotes comes from the file, and stays as it is.
  return text.replace(
    /"(?:[^"\\]|\\.)*"|--([a-z][a-z-]*)|stemma import (\w+)/g,
    (whole, flag?: string, kind?: string) => ((flag ?? kind) ? `“${labelOf((flag ?? kind)!)}”` : whole),
  );
}

export function formatBytes(bytes: number): string {
  const [unit, size] = bytes < 2 ** 10 ? ['bytes', 1] : bytes < 2 ** 20 ? ['KB', 2 ** 10] : ['MB', 2 ** 20];
  return `${(bytes / size).toLocaleString('en', { maximumFractionDigits: 1 })} ${unit}`;
}
