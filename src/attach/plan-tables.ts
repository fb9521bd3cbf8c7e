import { ColumnChoices, type AttachOptions } from './attach-options';
import { chooseHierarchies, describe, type Note } from './choose-hierarchies';
import { isTextColumn, keyFamilyOf } from './column-mapping';
import { guessId, type StoredHierarchy } from './find-hierarchies';
import { camelCase, capitalized, NameSpace, nounsOf, wordsIn } from './graphql-names';
import { planColumns, RESERVED_FIELDS, type ColumnContext, type PlannedColumn } from './plan-columns';
import { isReadable, type StoredColumn, type StoredTable } from './read-catalogue';

const FIELDS = ['parent', 'children', 'ancestors', 'descendants', 'outline', 'path', 'depth'] as const;

export interface PlannedHierarchy extends StoredHierarchy {
  /** The name of the link table's entity. */
  linkType?: string;
  linkColumns: PlannedColumn[];
  position?: StoredColumn;
  fields: Record<(typeof FIELDS)[number], string> & { parents?: string };
  queries: { roots: string; outline: string };
  /** What ends the names of its queries and mutations. It is empty for a table's first hierarchy. */
  suffix: string;
}

/** A table of records, with all the names that it has in the API. */
export interface PlannedTable {
  stored: StoredTable;
  type: string;
  queries: { one: string; all: string };
  columns: PlannedColumn[];
  id: PlannedColumn;
  name?: PlannedColumn;
  hierarchies: PlannedHierarchy[];
}

/** The types of GraphQL itself, of Stemma's fields and of this command's columns. */
const RESERVED_TYPES = `Query Mutation Subscription String Int Float Boolean ID Ref Position Filter Order DeleteStrategy
  PageInfo Stats JSON JSONObject DateTime LocalDate Decimal Timestamp Base64 IdTest TextTest NumberTest BooleanTest
  DateTimeTest DateTest AttributeTest Object Date Array Map Set Symbol`.split(/\s+/);
const DERIVED_TYPES = 'Connection Edge Where Sort Field StatsField Outline OutlineEdge'.split(' ');

export function planTables(
  catalogue: StoredTable[],
  options: AttachOptions,
  { note, writes }: { note: Note; writes: boolean },
): PlannedTable[] {
  const choices = new ColumnChoices(options);
  const hierarchies = chooseHierarchies(catalogue, options, choices, note);
  const context = { choices, note, writes, types: new NameSpace(RESERVED_TYPES), queries: new NameSpace() };
  const tables = [...new Set(hierarchies.map(({ records }) => records))].map((table) => {
    if (!isReadable(table)) throw new Error(`This role may not read ${table.label}.`);
    const own = hierarchies.filter(({ records }) => records === table);
    return planTable(table, own, context);
  });
  choices.refuseUnused([...new Set(hierarchies.flatMap(({ records, links }) => [records, links]))]);
  return tables;
}

interface TableContext extends ColumnContext {
  types: NameSpace;
  queries: NameSpace;
}

function planTable(stored: StoredTable, found: StoredHierarchy[], context: TableContext): PlannedTable {
  const { choices, types, queries, note } = context;
  const nouns = [nounsOf(stored.name), nounsOf(`${stored.schema} ${stored.name}`)];
  const listOf = ({ one, many }: (typeof nouns)[0]): string => (many === one ? `all${capitalized(many)}` : many);
  const one = queries.claim(nouns.map((noun) => noun.one));
  const noun = nouns.find((each) => each.one === one) ?? { one, many: one };
  const all = queries.claim([listOf(noun)]);
  const type = types.claim([capitalized(one), `${capitalized(one)}Record`], (name) =>
    DERIVED_TYPES.map((suffix) => name + suffix),
  );
  if (type !== capitalized(nouns[0].one)) note(`${stored.label} is the type ${type}, since its own name is taken.`);

  const fieldNames = new NameSpace(RESERVED_FIELDS);
  const edgeNames = new NameSpace([
    ...RESERVED_FIELDS,
    ...'node cursor distance record parent child position values primary'.split(' '),
  ]);
  const scope = choices.one('scope', stored);
  const hierarchies = found.map((hierarchy, index): PlannedHierarchy => {
    const { links, parent, child } = hierarchy;
    const stem = index === 0 ? '' : child ? nounsOf(links.name).one : stemOf(parent);
    const suffix = stem && `By${capitalized(stem)}`;
    const fieldFor = (kind: string): string =>
      fieldNames.claim([!stem ? kind : kind === 'parent' && !child ? stem : stem + capitalized(kind)]);
    const fields = Object.fromEntries([...FIELDS, ...(child ? ['parents'] : [])].map((kind) => [kind, fieldFor(kind)]));
    // One position cannot order two sets of siblings.
    const position =
      child || index === 0 ? checkedPosition(choices.one('position', links), hierarchy, context) : undefined;
    const linkColumns = child
      ? planColumns(links, { keys: [], needed: [parent, child, position] }, edgeNames, context)
      : [];
    return {
      ...hierarchy,
      ...{ position, suffix, linkColumns, scope: scope ?? hierarchy.scope },
      linkType: child && types.claim([`${capitalized(nounsOf(links.name).one)}Row`]),
      fields: fields as PlannedHierarchy['fields'],
      queries: {
        roots: queries.claim([`root${capitalized(noun.many)}${suffix}`]),
        outline: queries.claim([`${one}Outline${suffix}`]),
      },
    };
  });

  const storedId = choices.one('id', stored) ?? guessId(stored)!;
  const trees = hierarchies.filter(({ child }) => !child);
  const keys = [storedId, ...trees.flatMap(({ parent, target }) => [parent, target])];
  const needed = [...trees.map(({ position }) => position), ...hierarchies.map((hierarchy) => hierarchy.scope)];
  const columns = planColumns(stored, { keys, needed }, fieldNames, context);
  const id = columns.find((column) => column.stored === storedId)!;
  if (!id.shown)
    throw new Error(
      `${stored.label}.${storedId.name} is the id of each record, so it cannot be left out. Use --show or --id.`,
    );
  const unasked = columns.filter(({ shown, where }) => shown && !where).map((column) => column.stored.name);
  if (unasked.length > 0)
    note(`Shown, but not in where or sort of ${type}, because of their types: ${unasked.join(', ')}`);
  return { stored, type, queries: { one, all }, columns, id, name: nameColumn(stored, columns, choices), hierarchies };
}

/** `mentor_id` gives `mentor`. */
function stemOf({ name }: StoredColumn): string {
  const words = wordsIn(name);
  return (
    camelCase(words.length > 1 && /^(id|uuid|code|key|fk|no)$/.test(words.at(-1)!) ? words.slice(0, -1) : words) ||
    'other'
  );
}

function checkedPosition(
  position: StoredColumn | undefined,
  hierarchy: StoredHierarchy,
  { writes }: ColumnContext,
): StoredColumn | undefined {
  if (!position || keyFamilyOf(position) === 'integer' || (!writes && !hierarchy.child)) return position;
  throw new Error(
    `--position needs an integer column for ${describe(hierarchy)}, and ${position.name} is ${position.type.sql}.`,
  );
}

function nameColumn(table: StoredTable, columns: PlannedColumn[], choices: ColumnChoices): PlannedColumn | undefined {
  const texts = columns.filter(
    ({ stored, shown, property }) => shown && isTextColumn(stored) && property.columnType !== 'bpchar',
  );
  const chosen = choices.one('name', table);
  if (!chosen) {
    const usual = ['name', `${nounsOf(table.name).one}name`, 'fullname', 'displayname', 'lastname', 'title', 'label'];
    return usual.flatMap((each) => texts.filter(({ name }) => name.toLowerCase() === each.toLowerCase()))[0];
  }
  const name = texts.find(({ stored }) => stored === chosen);
  if (name) return name;
  throw new Error(
    `--name needs a text column that is shown, which ${table.label}.${chosen.name} (${chosen.type.sql}) is not.`,
  );
}
