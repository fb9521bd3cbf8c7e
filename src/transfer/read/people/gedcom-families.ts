import { coupleEvents, EXTRAS_TAG } from '../../gedcom-tags';
import { quote, type Report } from '../../report';
import type { Attributes, Couple, FamilyLink, ParentKind } from '../../record-source';
import { parseExtras } from '../parse-extras';
import { child, childText, pointerOf, type GedcomNode } from './gedcom-records';
import { marriageAttributes, type CoupleEvent } from './marriage-attributes';

type Partner = 'HUSB' | 'WIFE';

/** A child's place in a family, which the child's record, the family's, or both may state. */
interface Membership extends Partial<Record<Partner, ParentKind>> {
  line: number;
  /** The kind of link to each parent for whom HUSB or WIFE gives none. */
  kind?: ParentKind;
}

interface GedcomFamily {
  /** Undefined while the family is only pointed at. */
  line?: number;
  partners: { id: string; side: Partner; line: number }[];
  /** People who name the family as theirs; some programs write only this half. */
  claimants: GedcomFamily['partners'];
  listed: string[];
  members: Map<string, Membership>;
  events: CoupleEvent[];
  /** Those that an export wrote beside the events. */
  attributes?: Attributes;
  isCouple?: boolean;
}

const KINDS: [RegExp, ParentKind][] = [
  [/^(birth|natural|biolog|unknown)/i, 'BIRTH'],
  [/^adop/i, 'ADOPTIVE'],
  [/^step/i, 'STEP'],
  [/^foster/i, 'FOSTER'],
  [/./, 'OTHER'],
];

export function readEvents(node: GedcomNode, events: Record<string, string>): Attributes {
  const attributes: Attributes = {};
  for (const event of node.children) {
    if (!Object.hasOwn(events, event.tag)) continue;
    const { date, place } = readDateAndPlace(event);
    if (date !== '') attributes[`${events[event.tag]}Date`] ??= date;
    if (place !== '') attributes[`${events[event.tag]}Place`] ??= place;
  }
  return attributes;
}

function readDateAndPlace(event: GedcomNode): { date: string; place: string } {
  return {
    date: childText(event, 'DATE') || childText(child(event, 'DATE'), 'PHRASE'),
    place: childText(event, 'PLAC'),
  };
}

/** Gathers what people and families say of each other, and turns it into parent links and couples. */
export class GedcomFamilies {
  private readonly families = new Map<string, GedcomFamily>();
  private readonly defined: GedcomFamily[] = [];
  private readonly disproven = new Set<Membership>();
  private readonly stated = new Set<Membership>();

  constructor(private readonly report: Report) {}

  addFamily(node: GedcomNode): void {
    const family = this.family(node.id ?? `line ${node.line}`);
    if (family.line === undefined) this.defined.push(family);
    family.line = node.line;
    const extras = parseExtras(childText(node, EXTRAS_TAG), node.line);
    family.isCouple = extras.couple ?? true;
    family.attributes = extras.attributes;
    for (const entry of node.children) {
      // Older programs write "DIV N" for a couple who did not divorce.
      if (Object.hasOwn(coupleEvents, entry.tag) && entry.value.trim() !== 'N')
        family.events.push({ tag: entry.tag as CoupleEvent['tag'], ...readDateAndPlace(entry) });
      const id = pointerOf(entry);
      if (id === undefined) continue;
      if (entry.tag === 'HUSB' || entry.tag === 'WIFE') family.partners.push({ id, side: entry.tag, line: entry.line });
      if (entry.tag !== 'CHIL') continue;
      family.listed.push(id);
      this.readKinds(entry, this.membership(family, id, entry.line));
    }
  }

  addPerson(node: GedcomNode): void {
    const { id } = node;
    if (id === undefined) return;
    for (const entry of node.children) {
      const familyId = pointerOf(entry.tag === 'ADOP' ? child(entry, 'FAMC') : entry);
      if (familyId === undefined || !['FAMS', 'FAMC', 'ADOP'].includes(entry.tag)) continue;
      const family = this.family(familyId);
      if (entry.tag === 'FAMS') {
        family.claimants.push({ id, side: childText(node, 'SEX') === 'F' ? 'WIFE' : 'HUSB', line: entry.line });
        continue;
      }
      const membership = this.membership(family, id, entry.line);
      if (entry.tag === 'ADOP') {
        const by = childText(child(entry, 'FAMC'), 'ADOP').toUpperCase();
        for (const side of ['HUSB', 'WIFE'] as const) {
          if (by === side || (by !== 'HUSB' && by !== 'WIFE')) membership[side] = 'ADOPTIVE';
        }
        this.stated.add(membership);
      } else if (/^disproven/i.test(childText(entry, 'STAT'))) {
        this.disproven.add(membership);
      } else {
        this.stated.add(membership);
        this.readKinds(entry, membership);
      }
    }
  }

  collect(links: FamilyLink[], couples: Couple[]): void {
    for (const [id, { line, members, claimants }] of this.families) {
      if (line !== undefined) continue;
      const [first] = [...members.values(), ...claimants];
      this.report.warn(first.line, `the family ${quote(id)} is not in the file`, 'the link to it is left out');
    }
    const pairs = new Map<string, { couple: Couple; events: CoupleEvent[] }>();
    for (const family of this.defined) {
      const partners = [...family.partners];
      for (const claimant of family.claimants) {
        if (partners.length < 2 && partners.every(({ id }) => id !== claimant.id)) partners.push(claimant);
      }
      if (partners.length > 1 && family.isCouple) {
        const ids: Couple['partners'] = [partners[0].id, partners[1].id];
        const pair = ids.toSorted().join('@');
        // A couple who married twice may have a family for each marriage.
        if (pairs.has(pair)) pairs.get(pair)!.events.push(...family.events);
        else
          pairs.set(pair, {
            couple: { line: family.line!, partners: ids, attributes: family.attributes ?? {} },
            events: family.events,
          });
      }
      for (const id of new Set([...family.listed, ...family.members.keys()])) {
        const membership = family.members.get(id)!;
        if (this.disproven.has(membership) && !this.stated.has(membership)) continue;
        for (const partner of partners) {
          links.push({
            line: membership.line,
            parent: partner.id,
            child: id,
            kind: membership[partner.side] ?? membership.kind ?? 'BIRTH',
          });
        }
      }
    }
    for (const { couple, events } of pairs.values()) {
      couple.attributes = { ...couple.attributes, ...marriageAttributes(events) };
      couples.push(couple);
    }
  }

  /** PEDI is the standard's; _FREL and _MREL, for father and mother, come from Family Tree Maker and its kin. */
  private readKinds(node: GedcomNode, membership: Membership): void {
    const kindOf = (text: string): ParentKind | undefined => KINDS.find(([pattern]) => pattern.test(text))?.[1];
    const pedigree = child(node, 'PEDI') ?? child(node, '_PEDI');
    const step = /step/i.test(childText(pedigree, 'PHRASE'));
    membership.kind ??= step ? 'STEP' : kindOf(pedigree?.value.trim() ?? '');
    membership.HUSB ??= kindOf(childText(node, '_FREL'));
    membership.WIFE ??= kindOf(childText(node, '_MREL'));
  }

  private family(id: string): GedcomFamily {
    if (!this.families.has(id))
      this.families.set(id, { partners: [], claimants: [], listed: [], members: new Map(), events: [] });
    return this.families.get(id)!;
  }

  private membership(family: GedcomFamily, id: string, line: number): Membership {
    if (!family.members.has(id)) family.members.set(id, { line });
    return family.members.get(id)!;
  }
}
