import { guessPathSeparator, splitPath } from '../read/categories/path-separator';
import { meansNone } from '../read/table/file-table';
import { splitList } from '../read/table/reference-cells';
import type { References, SourceRecord } from '../record-source';
import { Report } from '../report';
import { categoryFinder } from './find-categories';
import { loadCategories } from './load-categories';
import type { LoadContext } from './load-context';
import type { Mention } from './read-source';

type Reference = string | string[];

/**
 * Creates the categories that items name and the database lacks, and rewrites those mentions as lists of paths.
 * Commas stand between categories only if `listsCategories`; otherwise they belong to names, as in "Food, Drink > Tea".
 */
export async function createCategories(
  mentions: Mention[],
  listsCategories: boolean,
  context: LoadContext,
): Promise<void> {
  const { client, options, report } = context;
  const finder = await categoryFinder(context);
  const texts = new Set(mentions.flatMap(({ references }) => references).filter((part) => typeof part === 'string'));
  const guessed = guessPathSeparator([...texts].filter((text) => !meansNone(text)));
  const separator = options.pathSeparator ?? (listsCategories && guessed?.trim() === '|' ? undefined : guessed);
  const pathOf = (part: Reference): string[] => (typeof part === 'string' ? splitPath(part, separator) : part);

  function split(references: References): Reference[] {
    if (typeof references !== 'string') return references;
    if (options.listSeparator !== undefined || /^\[.*\]$/s.test(references))
      return splitList(references, () => false, options.listSeparator);
    if (!listsCategories && (separator === undefined || separator.trim() === '|')) return [references];
    const between = /[\r\n|]|(?<!&#?\w+);/;
    const parts = references.split(listsCategories && !between.test(references) ? /(?<!\\),/ : between);
    return parts.map((part) => part.replaceAll('\\,', ',').trim());
  }

  // A bare number is the key of a category, and says nothing of its name.
  const isMissing = (part: Reference): boolean =>
    finder.find([part]).problems.length > 0 && !/^\d+$/.test(String(part)) && pathOf(part).length > 0;
  const missing = new Map<string, SourceRecord>();
  const plans = new Map<References, References>();
  for (const mention of mentions) {
    const { line, references } = mention;
    if (!plans.has(references)) {
      const isWhole = typeof references === 'string' && finder.find(references).problems.length === 0;
      const parts = isWhole ? references : split(references).map((part) => (isMissing(part) ? pathOf(part) : part));
      plans.set(references, parts);
      for (const path of typeof parts === 'string' ? [] : parts.filter((part) => typeof part !== 'string')) {
        const id = path.join('\0');
        if (path.length > 0 && !missing.has(id) && !finder.hasPath(path)) missing.set(id, { line, path });
      }
    }
    mention.references = plans.get(references)!;
  }
  if (missing.size === 0) return;

  // The categories are an import of their own, which needs the names of the staging tables for itself.
  await client.query('alter table import_attributes rename to import_item_attributes');
  const own = new Report(options.strict, report.progress);
  await loadCategories({ records: missing.values(), attributeNames: [] }, { client, options: {}, report: own });
  await client.query(`
    drop table import_attributes, import_record;
    alter table import_item_attributes rename to import_attributes`);
  const [{ inFile, created }] = own.tallies;
  report.tally('categories', inFile, { created });
}
