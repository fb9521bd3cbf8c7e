import { DataFactory, Writer, type NamedNode } from 'n3';
import type { Client } from 'pg';
import { stringifyExactJson } from '../exact-json';
import { isObject } from '../read/table/file-table';
import type { Attributes } from '../record-source';
import {
  EXTRAS_PROPERTY,
  isLanguageTag,
  KEY_NAMESPACE,
  LABELS_ATTRIBUTE,
  RDF_TYPE,
  SKOS,
  skosLabels,
  skosNotes,
} from '../skos-terms';
import { isTidy, unlessEmpty } from './export-table';
import type { CategoryOccurrence, CategoryTree } from './exported-categories';
import { FileIds, withAttributes } from './stored-records';

const { literal, namedNode } = DataFactory;
const SCHEME = namedNode('urn:stemma:categories');
const IRI = /^(https?:\/\/|urn:(?!stemma:))[^\s<>"{}|^`\\\p{Cc}]+$/u;

const skos = (name: string): NamedNode => namedNode(SKOS + name);

/** One concept scheme in Turtle. `language` tags the names and notes, and chooses among stored labels. */
export async function* writeSkos(
  client: Client,
  tree: CategoryTree,
  language: string | undefined,
): AsyncGenerator<string> {
  const ids = new FileIds(tree.occurrences, '#', () => true);
  function nodeOf(id: string): NamedNode {
    const key = ids.of(tree.byId.get(id)!);
    return namedNode(IRI.test(key) ? key : KEY_NAMESPACE + encodeURIComponent(key));
  }
  const children = new Map<string | null, string[]>();
  const parents = new Map<string, CategoryOccurrence[]>();
  for (const occurrence of tree.occurrences) {
    const { id, parentId } = occurrence;
    if (!children.get(parentId)?.push(id)) children.set(parentId, [id]);
    if (!parents.get(id)?.push(occurrence)) parents.set(id, [occurrence]);
  }

  let text = '';
  const output = { write: (piece: string, _: string, done?: () => void) => ((text += piece), done?.()) };
  const writer = new Writer(output, { prefixes: { skos: SKOS }, end: false });
  writer.addQuad(SCHEME, namedNode(RDF_TYPE), skos('ConceptScheme'));
  for (const id of children.get(null) ?? []) writer.addQuad(SCHEME, skos('hasTopConcept'), nodeOf(id));

  for await (const [category, attributes] of withAttributes(
    client,
    'stemma_category',
    tree.byId.values(),
    ({ id }) => id,
  )) {
    const { id, key, name } = category;
    const concept = nodeOf(id);
    const labels = labelsOf(name, attributes, language);
    writer.addQuad(concept, namedNode(RDF_TYPE), skos('Concept'));
    writer.addQuad(concept, skos('inScheme'), SCHEME);
    for (const [tag, label] of labels) writer.addQuad(concept, skos('prefLabel'), literal(label, tag || undefined));
    for (const property of [...skosNotes, ...skosLabels]) {
      const tag = property === 'notation' || labels.size > 1 ? undefined : language;
      for (const note of takeTexts(attributes, property)) writer.addQuad(concept, skos(property), literal(note, tag));
    }
    for (const { parentId } of parents.get(id)!.sort((a, b) => a.rank - b.rank))
      writer.addQuad(
        concept,
        skos(parentId === null ? 'topConceptOf' : 'broader'),
        parentId === null ? SCHEME : nodeOf(parentId),
      );
    for (const child of children.get(id) ?? []) writer.addQuad(concept, skos('narrower'), nodeOf(child));

    const extras = unlessEmpty({
      key: key === null ? null : undefined,
      exact: labels.size > 1 || !isTidy(name) ? { name } : undefined,
      cut: id === tree.rootId || undefined,
      attributes: unlessEmpty(attributes),
    });
    if (extras) writer.addQuad(concept, namedNode(EXTRAS_PROPERTY), literal(stringifyExactJson(extras)));
    yield text;
    text = '';
  }
  writer.end();
  yield text;
}

/** The preferred labels by language. The name is one of them, under `language` unless a stored label has that. */
function labelsOf(name: string, attributes: Attributes, language = ''): Map<string, string> {
  const stored = attributes[LABELS_ATTRIBUTE];
  const entries = isObject(stored) ? Object.entries(stored) : [];
  const fits =
    entries.length > 1 &&
    entries.every(([tag, label]) => isLanguageTag(tag) && tag === tag.toLowerCase() && isText(label));
  const labels = new Map(fits ? (entries as [string, string][]) : []);
  if (fits) delete attributes[LABELS_ATTRIBUTE];
  if (![...labels.values()].includes(name)) labels.set(fits ? '' : language, name);
  return labels;
}

/** Takes an attribute out of `attributes` if importing its texts gives it back. What is left travels as JSON. */
function takeTexts(attributes: Attributes, property: string): string[] {
  const value = attributes[property];
  const texts: unknown[] = Array.isArray(value) ? value : [value];
  const isList = skosLabels.includes(property) || texts.length > 1;
  if (
    isList !== Array.isArray(value) ||
    texts.length === 0 ||
    !texts.every(isText) ||
    new Set(texts).size < texts.length
  )
    return [];
  delete attributes[property];
  return texts;
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}
