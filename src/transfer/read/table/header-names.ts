import type { ImportKind } from '../../import-options';

export type Role =
  | 'key'
  | 'name'
  | 'firstName'
  | 'lastName'
  | 'parent'
  | 'path'
  | 'code'
  | 'depth'
  | 'manager'
  | 'father'
  | 'mother'
  | 'spouse'
  | 'family'
  | 'category'
  | 'previous'
  | 'from'
  | 'to'
  | 'type';

/** For each role, patterns of normalized headers, the surest first. */
export type HeaderNames = Partial<Record<Role, RegExp[]>>;

/** `parent_id`, `Parent ID` and `parentId` all become `parentid`; so do `skos:parentId (optional)` and `Parent ID [Required]`. */
export function normalizeHeader(header: string): string {
  return header
    .replace(/^[a-z]+:(?=\w)|(?<=\S)\s*(\([^)]*\)|\[[^\]]*\])$/g, '')
    .replace(/(?<=\w)\s*#$/, 'number')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The words of a header in lower case: `2022 NAICS Title`, `nace_code` and `parentId` each have several. */
export function headerWords(header: string): string[] {
  const spaced = header.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  return (
    spaced
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})s?$`);

/** What single words say of a column whose whole header is not known. */
const WORDS = {
  code: anyOf('.*code codigo codice kod kode notation wbs schlussel'),
  id: anyOf('id key no nr num number identifier'),
  name: anyOf(
    '.*name title label heading caption nom nombre nome naam libelle intitule titre titel titulo bezeichnung',
  ),
  description: anyOf('.*description desc descr descripcion descrizione descricao omschrijving text'),
  parent: anyOf('parent.* broader super superior upper above ancestor'),
  level: anyOf('level lvl levl depth tier indent niveau nivel livello ebene'),
  /** With these, a "level" is no depth. */
  grade: anyOf('skill access security risk priority stock difficulty education pay salary service support min max'),
  /** A link between records that is no parent and no manager. */
  otherLink: anyOf(`buddy mentor coach assistant backup deputy delegate approver reviewer referr.* sponsor recruiter hr
    contact friend partner spouse husband wife father mother sibling twin child children created modified updated
    replace.* supersede.* successor predecessor related see alias synonym equivalent duplicate redirect next previous
    old new former legacy`),
  /** A fact about a record that is neither its name nor its place. */
  detail: anyOf(`note comment remark definition example include exclude inclusion exclusion seo meta image owner
    user author email mail phone address postal postcode zip version formula condition rule status colou?r currency`),
  measure: anyOf('weight value count amount score strength distance cost price date time timestamp year rating total'),
};

export type HeaderMeaning = keyof typeof WORDS;

export function headerSays(header: string, ...meanings: HeaderMeaning[]): boolean {
  return headerWords(header).some((word) => meanings.some((meaning) => WORDS[meaning].test(word)));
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
  '(?:(?:line|direct|reporting|immediate)?(?:manager|supervisor)|mgr|boss|reportsto|reportingto|managedby|superior|vorgesetzter?|jefe|leidinggevende)s?';
const RELATIVE = `s?(?:${ID}|name)?s?`;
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
    // These two are found by single words and by their values.
    code: [],
    depth: [],
  },
  people: {
    key: patterns(
      OWN_ID[0],
      `${PERSON}${ID}|id${PERSON}|personalnummer|eid`,
      `iid|individual${ID}`,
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
    father: patterns(
      `(?:father|dad|sire|paternal|pat|fa|vater|pere|padre)${RELATIVE}|id(?:father|sire)`,
      `parent1${ID}?|parent${ID}1`,
    ),
    mother: patterns(
      `(?:mother|mom|mum|dam|maternal|mat|ma|mo|mutter|mere|madre)${RELATIVE}|id(?:mother|dam)`,
      `parent2${ID}?|parent${ID}2`,
    ),
    spouse: patterns(`(?:spouse|husband|wife|marriedto|ehepartner|conjoint)${RELATIVE}`),
    family: patterns(`(?:family|fam|ped|pedigree|kindred)${ID}?`),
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
