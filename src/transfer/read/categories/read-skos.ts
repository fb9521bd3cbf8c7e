import type { Attributes, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { quote, type Report } from '../../report';
import {
  EXTRAS_PROPERTY,
  KEY_NAMESPACE,
  LABELS_ATTRIBUTE,
  RDF_TYPE,
  SKOS,
  skosLabels,
  skosNotes,
} from '../../skos-terms';
import { parseExtras } from '../parse-extras';
import { readTurtleSubjects, type TurtleSubject, type TurtleValue } from './turtle-subjects';

const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const SKOS_XL = 'http://www.w3.org/2008/05/skos-xl#';
const STRUCTURE = ['broader', 'narrower', 'topConceptOf', 'hasTopConcept', 'prefLabel'];

const PROPERTIES = new Map<string, string>([
  ...[...STRUCTURE, ...skosNotes, ...skosLabels].map((name): [string, string] => [SKOS + name, name]),
  ...['prefLabel', 'literalForm', ...skosLabels].map((name): [string, string] => [SKOS_XL + name, name]),
  [RDF_TYPE, 'type'],
  [`${RDFS}label`, 'label'],
  [`${RDFS}subClassOf`, 'subClassOf'],
  [EXTRAS_PROPERTY, 'extras'],
]);

type Subjects = Map<string, TurtleSubject>;

const valuesOf = (subject: TurtleSubject | undefined, property: string): TurtleValue[] =>
  subject?.values.filter((value) => value.property === property) ?? [];
const textsOf = (subject: TurtleSubject | undefined, property: string): string[] =>
  valuesOf(subject, property).map(({ text }) => text);

/** The concepts of a SKOS thesaurus, keyed by their IRIs. A file without any may hold RDFS or OWL classes. */
export async function readSkos(encoding: string, context: ReadContext): Promise<RecordSource> {
  const { options, report } = context;
  const subjects = await readTurtleSubjects(
    encoding,
    (iri) => PROPERTIES.get(iri) ?? (/broader|narrower/.test(iri) ? iri : undefined),
    context,
  );
  let concepts = findConcepts(subjects);
  const upward = concepts.size > 0 ? 'broader' : 'subClassOf';
  if (concepts.size === 0) concepts = findClasses(subjects);
  if (concepts.size === 0) throw new Error('The Turtle holds no SKOS concepts and no classes.');
  report.readAs(upward === 'broader' ? 'SKOS concepts' : 'classes');

  /** SKOS-XL puts the text of a label one step away, and so do many files that of a note. */
  const literals = (subject: TurtleSubject, property: string): TurtleValue[] =>
    valuesOf(subject, property)
      .flatMap((value) => (value.language === undefined ? valuesOf(subjects.get(value.text), 'literalForm') : value))
      .filter(({ text }) => text.trim() !== '');
  const labelsOf = (subject: TurtleSubject): TurtleValue[] =>
    [literals(subject, 'prefLabel'), literals(subject, 'label')].find(({ length }) => length > 0) ?? [];
  const language = chooseLanguage([...concepts.values()].map(labelsOf), options.language, report);

  function* records(): Generator<SourceRecord> {
    for (const [iri, subject] of concepts) {
      const { line } = subject;
      const labels = labelsOf(subject);
      const extras = parseExtras(textsOf(subject, 'extras')[0], line);
      const own = labels.find(({ text }) => text === extras.exact?.name);
      const label =
        (options.language === undefined ? own : undefined) ??
        inLanguage(labels, language)[0] ??
        own ??
        inLanguage(labels, 'en')[0] ??
        labels[0];
      if (!label) report.warn(line, `${quote(iri)} has no label`, 'a new category is named after its key');
      else if (label !== own && inLanguage(labels, language).length === 0)
        report.warn(
          line,
          `${quote(iri)} has no label in ${quote(language)}`,
          `the one in ${quote(label.language!)} is used`,
        );

      const attributes: Attributes = {};
      for (const property of [...skosNotes, ...skosLabels]) {
        const texts = [...new Set(inLanguage(literals(subject, property), language).map(({ text }) => text))];
        if (texts.length > 0)
          attributes[property] = texts.length > 1 || skosLabels.includes(property) ? texts : texts[0];
      }
      const tagged = Object.fromEntries(
        labels.filter((value) => value.language).map((value) => [value.language!, value.text]),
      );
      if (Object.keys(tagged).length > 1) attributes[LABELS_ATTRIBUTE] = tagged;
      yield {
        line,
        id: keyOf(iri),
        key: iri.startsWith('_:') ? null : extras.key,
        name: label && (label === own ? label.text : label.text.trim()),
        cut: extras.cut,
        attributes: { ...extras.attributes, ...attributes },
      };
    }
    yield* links(concepts, subjects, upward, report);
  }
  const isOtherLink = ({ property }: TurtleValue): boolean => property.includes(':');
  const other = [...concepts.values()].find(({ values }) => values.some(isOtherLink))?.values.find(isOtherLink);
  const signOfLinks =
    other &&
    `The concepts are linked only by ${quote(other.property)}, which is not read. Add skos:broader to the file.`;
  return {
    records: records(),
    attributeNames: [...skosNotes, ...skosLabels, LABELS_ATTRIBUTE],
    unused: { signOfLinks },
  };
}

/** Many files never say that a concept is one, so whatever has a place in the hierarchy counts, unless it is a scheme. */
function findConcepts(subjects: Subjects): Subjects {
  const named = new Set(
    [...subjects.values()].flatMap((subject) =>
      ['broader', 'narrower', 'hasTopConcept'].flatMap((property) => textsOf(subject, property)),
    ),
  );
  return new Map(
    [...subjects].filter(([iri, subject]) => {
      const types = textsOf(subject, 'type');
      if (types.includes(`${SKOS}Concept`)) return true;
      if (types.some((type) => /#(ConceptScheme|(Ordered)?Collection)$/.test(type))) return false;
      const has = (property: RegExp): boolean => subject.values.some((value) => property.test(value.property));
      return has(/^(prefLabel|label)$/) && (named.has(iri) || has(/^(broader|narrower|topConceptOf)$/));
    }),
  );
}

function findClasses(subjects: Subjects): Subjects {
  const isClass = (subject: TurtleSubject): boolean =>
    textsOf(subject, 'type').some((type) => type.endsWith('#Class')) || valuesOf(subject, 'subClassOf').length > 0;
  return new Map([...subjects].filter(([iri, subject]) => !iri.startsWith('_:') && isClass(subject)));
}

/** A row for each link. Siblings come in the order of their parent's `narrower`, and parents rank in that of `broader`. */
function* links(concepts: Subjects, subjects: Subjects, upward: string, report: Report): Generator<SourceRecord> {
  // OWL's restrictions are parents without an IRI, and its Thing is above everything. Neither is a category.
  const isCategory = (iri: string): boolean =>
    concepts.has(iri) ||
    !(
      iri.startsWith('_:') ||
      iri.endsWith('owl#Thing') ||
      textsOf(subjects.get(iri), 'type').includes(`${SKOS}ConceptScheme`)
    );
  const parentsOf = (iri: string): string[] => textsOf(concepts.get(iri), upward).filter(isCategory);
  const placed = new Set<string>();
  function link(parent: string, child: string): SourceRecord {
    placed.add(child);
    const parents = parentsOf(child);
    return {
      line: concepts.get(child)!.line,
      id: keyOf(child),
      above: [keyOf(parent)],
      rank: parents.indexOf(parent) + 1 || parents.length + 1,
    };
  }
  const listed = new Set<string>();
  for (const [iri, subject] of concepts) {
    for (const child of textsOf(subject, 'narrower')) {
      listed.add(`${iri} ${child}`);
      if (concepts.has(child)) yield link(iri, child);
      else report.warn(subject.line, `the narrower concept ${quote(child)} is not in the file`, 'the link is left out');
    }
  }
  for (const [iri, { line }] of concepts) {
    for (const parent of parentsOf(iri)) if (!listed.has(`${parent} ${iri}`)) yield link(parent, iri);
    if (!placed.has(iri)) yield { line, id: keyOf(iri), above: [] };
  }
}

function keyOf(iri: string): string {
  try {
    return iri.startsWith(KEY_NAMESPACE) ? decodeURIComponent(iri.slice(KEY_NAMESPACE.length)) : iri;
  } catch {
    return iri;
  }
}

/** The values in the language, else those in a regional form of it, else those that name no language. */
function inLanguage(values: TurtleValue[], language: string): TurtleValue[] {
  const tests = [
    (tag: string) => tag === language,
    (tag: string) => tag.startsWith(`${language}-`),
    (tag: string) => tag === '',
  ];
  return tests.map((test) => values.filter((value) => test(value.language!))).find(({ length }) => length > 0) ?? [];
}

/** The one asked for, else English if most concepts have it, else the commonest. */
function chooseLanguage(labels: TurtleValue[][], asked: string | undefined, report: Report): string {
  const counts = new Map<string, number>();
  for (const own of labels)
    for (const tag of new Set(own.map(({ language }) => language!))) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  const tags = [...counts.keys()].filter(Boolean).sort((a, b) => counts.get(b)! - counts.get(a)!);
  const matching = (language: string): string | undefined =>
    tags.find((tag) => tag === language || tag.startsWith(`${language}-`));
  const listed = `${tags.slice(0, 12).join(', ')}${tags.length > 12 ? ` and ${tags.length - 12} more` : ''}`;
  if (asked !== undefined && tags.length > 0 && matching(asked.toLowerCase()) === undefined)
    throw new Error(`--language: no label is in ${quote(asked)}. The file has ${listed}.`);
  const isEnglish = (counts.get(matching('en') ?? 'en') ?? 0) >= 0.9 * (counts.get(tags[0]) ?? 1);
  const language = asked?.toLowerCase() ?? (isEnglish ? 'en' : (tags[0] ?? ''));
  if (tags.length > 0)
    report.readAs(`labels in ${language}${tags.length > 1 ? ` (--language chooses among ${listed})` : ''}`);
  return language;
}
