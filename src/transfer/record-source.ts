import type { InputFile } from './input/input-file';
import type { ImportOptions } from './import-options';
import type { Report } from './report';

export type Attributes = Record<string, unknown>;

/** What every reader is given. */
export interface ReadContext {
  file: InputFile;
  options: ImportOptions;
  report: Report;
}

/**
 * What an export adds to a record where the format has no place for it, so that importing it gives the same data.
 * It travels as JSON under the name `stemma`.
 */
export interface Extras {
  /** The record's key where its id in the file is not the key; null for a record without one. */
  key?: string | null;
  /** How many older records without a key have the same name. */
  nth?: number;
  /** Names as they are stored, where reading the format would trim or rebuild them. */
  exact?: { name?: string; firstName?: string | null; lastName?: string | null };
  attributes?: Attributes;
  /** This parent's place among the category's parents; 1 is the primary one. */
  rank?: number;
  /** The export was cut above this record, so the file does not say that it has no parent. */
  cut?: boolean;
  /** The record's id, in a path list. */
  id?: string;
  /** A person's manager, in GEDCOM. */
  manager?: string;
  /** False on a GEDCOM family whose parents are not spouses. */
  couple?: boolean;
  /** A person's parents, in a table. */
  parents?: { id: string; kind: ParentKind }[];
  /** The ids of a person's children in their order, where the file lists them in another. */
  children?: string[];
  /** The ends of a connection, where the cells are not their keys. */
  from?: PersonReference;
  to?: PersonReference;
  /** The definition of a connection's type. */
  type?: TypeDefinition;
}

export interface PersonReference {
  key: string | null;
  name: string;
  nth?: number;
}

export interface TypeDefinition {
  inverseName?: string | null;
  description?: string | null;
  symmetric?: boolean;
  repeatable?: boolean;
  attributesSchema?: Attributes | null;
}

export const parentKinds = ['BIRTH', 'ADOPTIVE', 'STEP', 'FOSTER', 'OTHER'] as const;
export type ParentKind = (typeof parentKinds)[number];

/** A cell that names other records: text, which may turn out to be a list, or a list already taken apart. */
export type References = string | (string | string[])[];

/** One row of a file. Several rows may describe one record. A field left undefined is one the file is silent on. */
export interface SourceRecord extends Pick<Extras, 'id' | 'key' | 'nth' | 'rank' | 'cut' | 'attributes' | 'children'> {
  line: number;
  name?: string;
  firstName?: string | null;
  lastName?: string | null;
  /** The value by which other rows name this one, where that is not its id. */
  alias?: string;
  /** The record's parents, its manager, or the item before it. */
  above?: References;
  /** Names from a root down to the record. */
  path?: string[];
  categories?: References;
}

export interface FamilyLink {
  line: number;
  parent: string;
  child: string;
  kind: ParentKind;
}

export interface Couple {
  line: number;
  partners: [string, string];
  attributes: Attributes;
}

/** What a reader saw in the file but did not use. `checkReading` holds it against the result. */
export interface UnusedEvidence {
  /** The label of a column of text that could hold the names. */
  textColumn?: string;
  /** A doubt to raise if no record turns out to be linked to another. */
  signOfLinks?: string;
}

export interface RecordSource {
  records: AsyncIterable<SourceRecord> | Iterable<SourceRecord>;
  /** The attributes that the file has a column or tag for. A stored record loses one that the file leaves empty. */
  attributeNames: string[];
  /** Complete once `records` has been read. */
  family?: FamilyLink[];
  couples?: Couple[];
  /** The kinds of parent that the file lists in full, so that a stored one which it lacks is removed. By default all. */
  replacedParentKinds?: ParentKind[];
  /** As `attributeNames`, for the couples. */
  coupleAttributeNames?: string[];
  /** Whether the header of the items' category column is a plural, so that a comma stands between categories. */
  listsCategories?: boolean;
  unused?: UnusedEvidence;
}

export interface SourceConnection {
  line: number;
  from: PersonReference;
  to: PersonReference;
  type: string;
  typeDefinition?: TypeDefinition;
  attributes?: Attributes;
}

export interface ConnectionSource {
  /** The people, where the file describes them as well as their connections. */
  people?: RecordSource;
  connections: AsyncIterable<SourceConnection> | Iterable<SourceConnection>;
  attributeNames: string[];
}

/** No text in a file can hold NUL, so ids that start with it are free for records that the file gives none. */
export const UNNAMED_ID = '\0';
