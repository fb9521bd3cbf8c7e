import type { ImportKind } from '../../import-options';

export type Role =
  | 'key'
  | 'name'
  | 'firstName'
  | 'lastName'
  | 'parent'
  | 'path'
  | 'manager'
  | 'category'
  | 'previous'
  | 'from'
  | 'to'
  | 'type';

/** For each role, patterns of normalized headers, the surest first. */
export type HeaderNames = Partial<Record<Role, RegExp[]>>;

/** `parent_id`, `Parent ID` and `parentId` all become `parentid`; so does `skos:parentId (optional)`. */
export function normalizeHeader(header: string): string {
  return header
    .replace(/^[a-z]+:(?=\w)|(?<=\S)\s*\([^)]*\)$/g, '')
    .replace(/(?<=\w)\s*#$/, 'number')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const patterns = (...sources: string[]): RegExp[] => sources.map((source) => new RegExp(`^(?:${source})$`));

const ID = '(?:id|key|code|no|nr|num|number|uri|uid|uuid|guid)';
const OWN_ID = ['id|key|uniqueid|identifier', 'uid|uuid|guid|gid'];
const NAME = [
  'name',
  'label|title|preflabel|preferredlabel|displayname|nom|nombre|nome|naam|bezeichnung|libelle|titel',
];
const CATEGORY = '(?:(?:product)?category|cat|node|term|concept|class|taxon|taxonomy|topic|child|entity|tag|folder)';
const PARENT = '(?:parent|broader|subtypeof|subclassof|superclass|supertype|childof|isa|partof|padre|eltern)';
const PERSON = '(?:employee|emp|empl|staff|person|personnel|worker|user|associate|member|businessentity)';
const MANAGER =
  '(?:(?:line|direct|reporting|immediate)?(?:manager|supervisor)|mgr|boss|reportsto|reportingto|managedby|superior|vorgesetzter)s?';
const ITEM = '(?:item|product|article|book|document)';

export const headerNames: Record<ImportKind, HeaderNames> = {
  categories: {
    key: patterns(OWN_ID[0], `${CATEGORY}${ID}|id${CATEGORY}`, OWN_ID[1], 'code|uri|iri|notation', 'child'),
    name: patterns(
      NAME[0],
      `${CATEGORY}name`,
      NAME[1],
      `${CATEGORY}(?:label|title)|(?:name|label|title)en|(?:department|dept|org|unit|account|group)name`,
      `${CATEGORY}|text|caption|scientificname|kategorie|categorie|categoria`,
      `${CATEGORY}?desc(?:ription)?`,
    ),
    parent: patterns(
      `${PARENT}s?${CATEGORY}?${ID}s?|(?:id|${CATEGORY})parent(?:id)?|pid`,
      `${PARENT}(?:s|es)?|parentcategor(?:y|ies)|parent${CATEGORY}|hypernyms?|supercategory`,
      `parent.*${ID}s?|${PARENT}${ID}?1`,
      `${PARENT}.*(?:name|label|title|slug)s?`,
    ),
    path: patterns(
      `(?:full)?${CATEGORY}?(?:full)?(?:path|breadcrumbs?|hierarchy|lineage)|pfad`,
      `${CATEGORY}?fullname|categorytree|parentpath`,
    ),
  },
  people: {
    key: patterns(
      OWN_ID[0],
      `${PERSON}${ID}|id${PERSON}|personalnummer|eid`,
      OWN_ID[1],
      'code|number|username|login|samaccountname|userprincipalname|distinguishedname|dn',
    ),
    name: patterns(
      `(?:${PERSON})?fullname|name|${PERSON}name|ename`,
      'displayname|preferredname|legalname|nom|nombre|nome|naam|label',
      'employee|person|worker|staff|staffmember',
    ),
    firstName: patterns(`(?:${PERSON}|legal)?(?:firstname|givennames?)|forenames?|fname|first|vorname|prenom`),
    lastName: patterns(`(?:${PERSON}|legal)?(?:lastname|familyname|surname)|lname|last|sn|nachname`),
    manager: patterns(
      `${MANAGER}${PERSON}?${ID}|id${MANAGER}`,
      MANAGER,
      `${MANAGER}.*(?:${ID}|mail|address|upn|login|username)`,
      `${MANAGER}(?:full|display)?name`,
      `parent${PERSON}?${ID}?|pid`,
    ),
  },
  items: {
    key: patterns(
      OWN_ID[0],
      `${ITEM}${ID}|id${ITEM}`,
      `${ITEM}?sku`,
      OWN_ID[1],
      'code|isbn(?:13)?|ean|gtin|upc|asin|handle',
    ),
    name: patterns(NAME[0], `${ITEM}(?:name|label|title)`, NAME[1], ITEM, `${ITEM}?description`),
    category: patterns(
      `${ITEM}?(?:category|categories|cat)${ID}s?|idcategory`,
      `${ITEM}?(?:category|categories)(?:paths?|tree)|path|breadcrumbs?`,
      `${ITEM}?(?:category|categories)|kategorien?|categorie|categorias?`,
      '.*categor(?:y|ies)(?:names?)?',
    ),
    previous: patterns(`(?:previous|prev|predecessor)${ITEM}?${ID}?`),
  },
  connections: {
    from: patterns(
      `(?:from|source|src|start)(?:${PERSON}|node)?${ID}?`,
      '(?:person|user|node|vertex|character|actor|name|id)(?:1|a)(?:id)?|(?:from|source)name',
      '(?:sender|follower|seller|ego)(?:id)?',
    ),
    to: patterns(
      `(?:to|target|dst|dest|destination|end)(?:${PERSON}|node)?${ID}?`,
      '(?:person|user|node|vertex|character|actor|name|id)(?:2|b)(?:id)?|(?:to|target)name',
      '(?:receiver|recipient|followee|followed|following|buyer|alter|friend)(?:id)?',
    ),
    type: patterns('(?:relationship|relation|connection|edge|link|rel)?type', 'relationship|relation|kind'),
  },
};
