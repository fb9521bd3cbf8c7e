import type { Attributes, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { lineOf } from '../document/json-values';
import { longIntegersAsText } from '../table/attribute-reader';
import { cellText, isObject } from '../table/file-table';

/** The nodes of a network as people. Each has an `id`; its other fields, and those in `attributes`, are kept. */
export function readNodes(nodes: Attributes[], { report }: ReadContext): RecordSource {
  const fieldsOf = ({ attributes, ...own }: Attributes): Attributes =>
    isObject(attributes) ? { ...attributes, ...own } : { ...own, ...(attributes !== undefined && { attributes }) };
  const names = new Set<string>();
  for (const node of nodes) for (const name of Object.keys(fieldsOf(node))) names.add(name);
  const nameField = [/^name$/i, /^label$/i, /^title$/i, /^(text|caption)$/i]
    .map((pattern) => [...names].find((name) => pattern.test(name)))
    .find(Boolean);
  const attributeNames = [...names].filter((name) => name !== 'id' && name !== nameField);
  report.readAs(`people from the nodes${nameField === undefined ? '' : `, named by "${nameField}"`}`);

  function* records(): Generator<SourceRecord> {
    for (const node of nodes) {
      const fields = fieldsOf(node);
      const kept = attributeNames.filter(
        (name) => Object.hasOwn(fields, name) && fields[name] !== null && fields[name] !== '',
      );
      yield {
        line: lineOf(node),
        id: cellText(fields.id) || undefined,
        name: cellText(fields[nameField ?? '']) || undefined,
        attributes: Object.fromEntries(kept.map((name) => [name, longIntegersAsText(fields[name])])),
      };
    }
  }
  return { records: records(), attributeNames };
}
