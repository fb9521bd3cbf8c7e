export const importKinds = ['categories', 'people', 'connections', 'items'] as const;
export type ImportKind = (typeof importKinds)[number];

export const importFormats = [
  'csv',
  'xlsx',
  'json',
  'yaml',
  'paths',
  'tree',
  'markdown',
  'skos',
  'obo',
  'gedcom',
  'plink',
] as const;
export type ImportFormat = (typeof importFormats)[number];

/** Each option is the flag of the same name. A column is a header, a number from 1, or `none`. */
export interface ImportOptions {
  format?: ImportFormat;
  encoding?: string;
  separator?: string;
  headerRow?: number;
  sheet?: string;
  language?: string;
  pathSeparator?: string;
  keySeparator?: string;
  listSeparator?: string;

  keyColumn?: string;
  nameColumn?: string;
  firstNameColumn?: string;
  lastNameColumn?: string;
  parentColumn?: string;
  childrenColumn?: string;
  pathColumn?: string;
  levelColumns?: string;
  codeColumn?: string;
  depthColumn?: string;
  managerColumn?: string;
  fatherColumn?: string;
  motherColumn?: string;
  spouseColumn?: string;
  familyColumn?: string;
  categoryColumn?: string;
  previousColumn?: string;
  fromColumn?: string;
  toColumn?: string;
  typeColumn?: string;
  refersTo?: string;

  type?: string;
  symmetric?: boolean;
  repeatable?: boolean;

  createCategories?: boolean;

  keyPrefix?: string;
  strict?: boolean;
  dryRun?: boolean;

  /** The author in history. It has no flag: an upload's is whoever sent it. */
  actor?: string;
}
