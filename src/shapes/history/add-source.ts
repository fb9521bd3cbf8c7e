import { setRecordedChanges } from '../../core/footprint/recorded-changes';
import type { Catalog } from '../../core/metadata/catalog';
import { readChangedFacts } from './cache/changed-facts';
import { findRecordedTables, readSetUp, unrecordedColumns } from './cache/recorded-tables';
import { sourceMakers, type HistorySource } from './history-source';

/** Gives a declaration its history, and lets the response cache ask history what commits have changed. */
export function addHistorySource(catalog: Catalog, make: () => HistorySource): void {
  sourceMakers(catalog).push(make);
  setRecordedChanges(catalog, {
    unrecordedColumns: () => unrecordedColumns(catalog),
    readSetUp: (reader) => readSetUp(catalog, reader),
    findRecordedTables: (reader) => findRecordedTables(catalog, reader),
    readFacts: (reader, snapshot) => readChangedFacts(catalog, reader, snapshot),
  });
}
