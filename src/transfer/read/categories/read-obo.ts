import { readLines } from '../../input/read-text';
import type { Attributes, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { quote } from '../../report';

/** The tags that become attributes of the same name, and whether a term may have several. */
const KEPT_TAGS: Record<string, boolean> = {
  namespace: false,
  def: false,
  comment: false,
  synonym: true,
  alt_id: true,
  xref: true,
  subset: true,
  relationship: true,
};
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', W: ' ' };

interface Term {
  line: number;
  values: Map<string, string[]>;
}

/** The `[Term]` stanzas of an OBO ontology, with `is_a` as their parents. They are streamed, one line at a time. */
export function readObo(encoding: string, { file, report }: ReadContext): RecordSource {
  async function* terms(): AsyncGenerator<Term> {
    let term: Term | undefined;
    let line = 0;
    for await (const lines of readLines(file, encoding)) {
      for (const raw of lines) {
        line++;
        const text = raw.trim();
        if (/^\[\w+\]/.test(text)) {
          if (term) yield term;
          term = /^\[Term\]/i.test(text) ? { line, values: new Map() } : undefined;
        } else if (term && text !== '' && !text.startsWith('!')) {
          const [, tag, value] = /^([\w-]+)\s*:\s*(.*)$/s.exec(text) ?? [];
          if (tag === undefined) report.warn(line, `${quote(text)} is not a tag and a value`, 'the line is left out');
          else if (!term.values.get(tag)?.push(value)) term.values.set(tag, [value]);
        }
      }
    }
    if (term) yield term;
  }

  async function* records(): AsyncGenerator<SourceRecord> {
    let obsolete = 0;
    for await (const { line, values } of terms()) {
      const all = (tag: string): string[] =>
        (values.get(tag) ?? []).map((value) => plainValue(value, tag)).filter(Boolean);
      if (all('is_obsolete')[0] === 'true') {
        obsolete++;
        continue;
      }
      const attributes: Attributes = {};
      for (const [tag, isList] of Object.entries(KEPT_TAGS)) {
        const found = all(tag);
        if (found.length > 0) attributes[tag] = isList ? found : found[0];
      }
      yield { line, id: all('id')[0], name: all('name')[0], above: all('is_a'), attributes };
    }
    if (obsolete > 0) report.readAs(`${obsolete} obsolete ${obsolete === 1 ? 'term' : 'terms'} skipped`);
  }
  return { records: records(), attributeNames: Object.keys(KEPT_TAGS) };
}

/** A value without the `{modifiers}` and the `! comment` after it. Of a definition or a synonym, the part in quotes. */
function plainValue(value: string, tag: string): string {
  const quoted = tag === 'def' || tag === 'synonym' ? /^"([^"\\]*(?:\\.[^"\\]*)*)"/s.exec(value)?.[1] : undefined;
  const text = quoted ?? value.replace(/\s!(\s.*)?$/s, '').replace(/\s\{[\w:-]+=.*\}\s*$/s, '');
  const plain = text.replace(/\\(.)/gs, (_, escaped: string) => ESCAPES[escaped] ?? escaped).trim();
  return tag === 'is_a' ? plain.split(/[\s!]/)[0] : plain;
}
