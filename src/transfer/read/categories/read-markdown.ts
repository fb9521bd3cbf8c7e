import MarkdownIt from 'markdown-it';
import { readWholeText } from '../../input/read-text';
import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { lineError } from '../../report';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];

/** The parser drops what is nested deeper than this, so such a file is refused. A level of a list counts twice. */
const MOST_NESTING = 400;
const FRONT_MATTER = /^---\n(?:[\w-]+:.*\n)(?:.*\n)*?---\n/;

/** Headings nest by their level, and the items of lists nest under them. Other text is skipped. */
export async function readMarkdown(encoding: string, { file, report }: ReadContext): Promise<RecordSource> {
  const text = (await readWholeText(file, encoding, 'Markdown')).replace(FRONT_MATTER, (matter) =>
    matter.replace(/.+/g, ''),
  );
  const tokens = new MarkdownIt({ html: true, maxNesting: MOST_NESTING }).parse(text, {});

  const records: SourceRecord[] = [];
  const headings: { tag: string; name: string }[] = [];
  const items: string[] = [];
  let skipped = 0;
  for (const [at, token] of tokens.entries()) {
    const line = (token.map?.[0] ?? 0) + 1;
    if (token.level >= MOST_NESTING - 2) throw lineError(line, 'the lists are nested too deeply.');
    if (token.type === 'list_item_open') items.push('');
    if (token.type === 'list_item_close') items.pop();
    if (/^(table_open|fence|code_block)$/.test(token.type)) skipped++;
    const opener = tokens[at - 1];
    if (token.type !== 'inline' || !/^(heading|paragraph)_open$/.test(opener.type)) continue;

    const { name, link, description } = readInline(token);
    if (name === '') continue;
    if (tokens[at - 2]?.type === 'list_item_open') {
      items[items.length - 1] = name;
      if (/\n\s*[-*+] /.test(token.content))
        report.warn(line + 1, 'an item is indented too far to be one', 'it becomes part of the name above');
    } else if (opener.type === 'heading_open' && opener.level === 0) {
      while (headings.length > 0 && headings.at(-1)!.tag >= opener.tag) headings.pop();
      headings.push({ tag: opener.tag, name });
    } else {
      skipped++;
      continue;
    }
    const path = [...headings.map((heading) => heading.name), ...items.filter(Boolean)];
    records.push({ line, path, attributes: link === undefined ? undefined : { link, description } });
  }

  if (skipped > 0) report.readAs(`${skipped} ${skipped === 1 ? 'block' : 'blocks'} of other text skipped`);
  if (records.length === 0 && skipped > 0)
    throw new Error('The Markdown has no headings and no lists. If it is a list of paths, use --format paths.');
  if (tokens.filter(({ type }) => type === 'tr_open').length > records.length) {
    report.doubt(
      'Only headings and lists are read, and most of this file is tables. To read a table, save it as CSV, or use --format csv.',
    );
  }
  return { records, attributeNames: records.some(({ attributes }) => attributes) ? ['link', 'description'] : [] };
}

/** The text without its markup. In `[Tea](https://...) - Hot drinks`, the link is the name and the rest describes it. */
function readInline({ children }: Token): { name: string; link?: string; description?: string } {
  const parts = children ?? [];
  const textOf = (tokens: Token[]): string =>
    tokens
      .map(({ type, content }) => (/^(text|code_inline)$/.test(type) ? content : type.endsWith('break') ? ' ' : ''))
      .join('')
      .trim();
  const [open, close] = ['link_open', 'link_close'].map((wanted) => parts.findIndex(({ type }) => type === wanted));
  const [label, rest] = [textOf(parts.slice(open, close)), textOf(parts.slice(close))];
  const isLink = open >= 0 && label !== '' && textOf(parts.slice(0, open)) === '' && /^($|[-–—:]\s)/.test(rest);
  if (!isLink) return { name: textOf(parts).replace(/^\[[ xX]\]\s+/, '') };
  return { name: label, link: String(parts[open].attrGet('href')), description: rest.slice(1).trim() || undefined };
}
