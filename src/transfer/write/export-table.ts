import type { Attributes, Extras } from '../record-source';

export interface ExportRow {
  /** One for each of the table's columns. */
  cells: (string | null | (string | string[])[])[];
  attributes: Attributes;
  extras: Extras;
}

/** What CSV and JSON are both written from. */
export interface ExportTable {
  columns: string[];
  /** May be called more than once. */
  rows(): AsyncIterable<ExportRow>;
}

/** Undefined for an object with no defined field, which is then left out of the file. */
export function unlessEmpty<T extends object>(object: T): T | undefined {
  return Object.values(object).some((value) => value !== undefined) ? object : undefined;
}

/** Whether reading a cell gives this text back. */
export function isTidy(text: string): boolean {
  return text !== '' && text === text.trim();
}
