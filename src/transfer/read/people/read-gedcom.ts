import {
  coupleEvents,
  EARLIER_MARRIAGES,
  EXTRAS_TAG,
  eventAttributes,
  personEvents,
  personFacts,
} from '../../gedcom-tags';
import type { Attributes, Couple, FamilyLink, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { parseExtras } from '../parse-extras';
import { GedcomFamilies, readEvents } from './gedcom-families';
import { child, childText, readGedcomRecords, textOf, type GedcomNode } from './gedcom-records';

/** GEDCOM 5.5, 5.5.1 and 7. People are streamed; families are put together at the end, as they may come first. */
export function readGedcom(encoding: string, context: ReadContext): RecordSource {
  const { report } = context;
  const family: FamilyLink[] = [];
  const couples: Couple[] = [];

  async function* records(): AsyncGenerator<SourceRecord> {
    const families = new GedcomFamilies(report);
    let exported = false;
    for await (const node of readGedcomRecords(encoding, context)) {
      if (node.tag === 'HEAD') {
        const version = childText(child(node, 'GEDC'), 'VERS');
        if (/^[\d.]+$/.test(version)) report.readAs(`version ${version}`);
        exported = childText(node, 'SOUR') === 'STEMMA';
      } else if (node.tag === 'FAM') {
        families.addFamily(node);
      } else if (node.tag === 'INDI') {
        families.addPerson(node);
        yield readPerson(node, exported);
      }
    }
    families.collect(family, couples);
  }
  const attributeNames = [...Object.values(personFacts), ...eventAttributes(personEvents), 'otherNames'];
  const coupleAttributeNames = [...eventAttributes(coupleEvents), EARLIER_MARRIAGES];
  return { records: records(), attributeNames, family, couples, coupleAttributeNames };
}

function readPerson(node: GedcomNode, exported: boolean): SourceRecord {
  const [first, ...others] = node.children
    .filter(({ tag }) => tag === 'NAME')
    .map(readName)
    .filter(({ name }) => name !== '');
  const attributes: Attributes = readEvents(node, personEvents);
  for (const [tag, attribute] of Object.entries(personFacts)) {
    if (childText(node, tag) !== '') attributes[attribute] = childText(node, tag);
  }
  if (others.length > 0) attributes.otherNames = others.map(({ name }) => name);

  const {
    key,
    nth,
    cut,
    exact,
    manager,
    children,
    attributes: more,
  } = parseExtras(childText(node, EXTRAS_TAG), node.line);
  return {
    line: node.line,
    id: node.id,
    key,
    nth,
    cut,
    children,
    ...(first ?? { name: 'Unknown', firstName: null, lastName: null }),
    ...exact,
    attributes: { ...more, ...attributes },
    // Only an export says who manages whom; any other file leaves that as it is.
    above: exported ? (manager === undefined ? [] : [manager]) : undefined,
  };
}

/** `Ada /Byron/ Jr.`: the last name stands between slashes, unless sub-lines give the parts. */
export function readName(node: GedcomNode): { name: string; firstName: string | null; lastName: string | null } {
  const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();
  const [before = '', surname, ...after] = textOf(node).split('/');
  const given = surname === undefined ? '' : tidy(before) || tidy(after.join(' '));
  const firstName = childText(node, 'GIVN') || given || null;
  const lastName = childText(node, 'SURN') || tidy(surname ?? '') || null;
  const name = tidy(textOf(node).replaceAll('/', ' ')) || tidy(`${firstName ?? ''} ${lastName ?? ''}`);
  return { name, firstName, lastName };
}
