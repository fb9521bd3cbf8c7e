import { useMemo, type ReactNode } from 'react';
import { FamilyDocument, RelationshipTypesDocument } from '../generated/operations';
import { plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { Chart } from './chart';
import { CountSelect } from './count-select';
import { screenFit } from './drawing';
import { familyLayout } from './family-layout';
import { familyOf } from './family-members';
import { useChartOptions } from './use-chart-options';

interface Props {
  id: string;
  name: string;
}

/** More generations than any family has on record. */
const allGenerations = 1000;

/** A relationship type is data, and asking for one that was deleted is an error. So this first looks for SPOUSE. */
export function FamilyChart(props: Props): ReactNode {
  const { data, fallback } = useLiveQuery(RelationshipTypesDocument, {});
  if (!data) return <div className="canvas">{fallback}</div>;
  const hasSpouses = data.relationshipTypes.some(({ name }) => name.toUpperCase() === 'SPOUSE');
  return <FamilyTree {...props} hasSpouses={hasSpouses} />;
}

function FamilyTree({ id, name, hasSpouses }: Props & { hasSpouses: boolean }): ReactNode {
  const options = useChartOptions(id, 'family');
  const only = (['ancestors', 'descendants'] as const).find((side) => side === options.get('only'));
  const count = options.get('generations') === 'all' ? undefined : (options.getCount('generations') ?? 2);
  const chosenLayout = (['rows', 'columns'] as const).find((layout) => layout === options.get('layout'));
  const up = only === 'descendants' ? 0 : (count ?? allGenerations);
  const down = only === 'ancestors' ? 0 : (count ?? allGenerations);
  const opened = options.getAll('open');
  const { data, fallback } = useLiveQuery(FamilyDocument, {
    id,
    up,
    householdDepth: Math.max(down - 1, 0),
    hasSiblings: !only,
    hasSpouses,
    spouseTypes: ['SPOUSE'],
    opened,
  });

  const drawn = useMemo(() => {
    if (!data?.person) return undefined;
    const family = familyOf(data.person, data.opened.nodes, { up, down, opened });
    const layouts = chosenLayout ? [chosenLayout] : only ? (['rows', 'columns'] as const) : (['rows'] as const);
    const drawings = layouts.map((layout) => ({ layout, drawing: familyLayout(family, layout) }));
    return drawings.sort((a, b) => screenFit(b.drawing) - screenFit(a.drawing))[0];
  }, [data, up, down, only, chosenLayout, opened.join()]);

  const peopleCount = new Set(drawn?.drawing.cards.map((card) => card.id)).size;
  const person = data?.person;
  const lists = person
    ? [person.ancestors, person.descendants, ...[person, ...person.descendants.nodes].map(({ children }) => children)]
    : [];
  const isCut = lists.some(({ pageInfo }) => pageInfo.hasNextPage);
  const controls = (
    <>
      <label>
        Show
        <select
          value={only ?? ''}
          onChange={(event) => options.set({ only: event.target.value || undefined, open: undefined })}
        >
          <option value="">Whole family</option>
          <option value="ancestors">Ancestors only</option>
          <option value="descendants">Descendants only</option>
        </select>
      </label>
      <CountSelect
        label="Generations"
        value={count}
        onChange={(generations) => options.set({ generations, open: undefined })}
      />
      <label>
        Layout
        <select value={drawn?.layout ?? 'rows'} onChange={(event) => options.set({ layout: event.target.value })}>
          <option value="rows">Rows</option>
          <option value="columns">Columns</option>
        </select>
      </label>
    </>
  );
  return (
    <Chart
      title={`${only ? { ancestors: 'Ancestors', descendants: 'Descendants' }[only] : 'Family tree'} of ${name}`}
      facts={[
        plural(peopleCount, 'person', 'people'),
        isCut && 'too many to draw at once, so the furthest are left out',
      ]}
      options={options}
      controls={controls}
      drawing={peopleCount > 1 ? drawn?.drawing : undefined}
      fallback={data ? <p className="state">No {only ?? 'parents, spouses or children'} are on record.</p> : fallback}
    />
  );
}
