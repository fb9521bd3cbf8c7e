import { quote, type PreviewRecord } from '../report';
import { UNNAMED_ID, type ConnectionSource, type PersonReference } from '../record-source';
import { checkRows } from './check-reading';
import { FileRecords } from './file-records';
import { lock, type LoadContext } from './load-context';
import { matchByKeyOrName } from './match-records';
import { nameAndKey } from './preview-records';
import { readSource } from './read-source';
import { fitToSchema, RelationshipTypes } from './relationship-types';
import type { StagedRow } from './stage';
import { attributesToJson } from './storable';
import { countSql, reserveIds, stageRecords, writeRecordsSql, type ChangeCounts } from './write-records';
import { stageRelationships, writeRelationships } from './write-relationships';

const PREVIEWED = 5;

export async function loadConnections(source: ConnectionSource, context: LoadContext): Promise<void> {
  const { client, options, report } = context;
  await lock(context, []);
  const types = await RelationshipTypes.load(context);
  const flags = { symmetric: options.symmetric, repeatable: options.repeatable };
  if (options.type !== undefined) {
    const { type } = types.use(options.type.trim(), 1, flags);
    const unmet = (['symmetric', 'repeatable'] as const).find((flag) => flags[flag] && !type[flag]);
    if (unmet)
      throw new Error(
        `The type ${quote(type.name)} exists and is not ${unmet}. Leave out --${unmet}, or name a new type.`,
      );
  }

  const people = new FileRecords(options.keyPrefix ?? '', report);
  const described = source.people ?? { records: [], attributeNames: [] };
  await readSource(described, context, (row) => people.add(row));
  const preview: PreviewRecord[] = [];
  let kept = 0;
  const idOf = ({ key, name, nth }: PersonReference): string => key ?? `${UNNAMED_ID}${nth ?? 0} ${name}`;
  function add(person: PersonReference, line: number): number {
    const { key, name, nth = 0 } = person;
    return people.add(key === null ? { line, id: idOf(person), key, name, nth } : { line, id: key });
  }
  async function* rows(): AsyncGenerator<StagedRow> {
    let count = 0;
    for await (const { line, from, to, type: name, typeDefinition, attributes } of source.connections) {
      if (++count % 5000 === 0) report.progress('Reading', count);
      const ends = [add(from, line), add(to, line)];
      if (ends[0] === ends[1]) {
        report.leaveOutRow(line, `${quote(from.name)} is connected to itself`, 'the connection is left out');
        continue;
      }
      const { type, number, swapped } = types.use(name.trim(), line, typeDefinition ?? flags);
      if (kept++ < PREVIEWED) {
        const note = `${name.trim()} ${nameAndKey(people, ends[1]).name}`;
        preview.push({ ...nameAndKey(people, ends[0]), note, children: [], more: 0 });
      }
      yield [
        line,
        ...(swapped ? ends.reverse() : ends),
        number,
        attributes && attributesToJson(fitToSchema(attributes, type), line),
      ];
    }
  }
  await stageRelationships(client, rows());
  checkRows('connections', kept, report);
  report.preview = { children: preview, more: kept - preview.length };

  report.progress('Writing', people.count);
  await matchByKeyOrName(client, 'stemma_person', people);
  await reserveIds(client, 'stemma_person', people);
  await stageRecords(client, people);
  const { rows: counts } = await client.query<ChangeCounts>(
    `with ${writeRecordsSql('stemma_person')} ${countSql('created', 'updated')}`,
    [described.attributeNames],
  );
  report.tally('people', people.count, counts[0]);
  await types.save();
  const { inFile, changes } = await writeRelationships('import_record', types, source.attributeNames, context);
  report.tally('connections', inFile, changes);
}
