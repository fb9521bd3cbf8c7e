import { useMemo, type ReactNode } from 'react';
import { ContactsDocument, type ContactFragment, type ContactsQuery } from '../generated/operations';
import { personNote } from '../people/person-note';
import { recordPath } from '../records/record-link';
import { formatConstant, plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { Chart } from './chart';
import type { PersonCard } from './drawing';
import { networkLayout } from './network-layout';
import { commonHeight, commonWidth, personCard } from './person-card';
import { useChartOptions, type ChartOptions } from './use-chart-options';
import { useLinksAmong } from './use-links-among';

const peoplePerExpansion = 12;

/** With more lines than this, all of one type, that type is named once and not on each. */
const mostLabelledAlike = 8;

/** Each entry of `expanded` adds that person's next few contacts who are not drawn yet. */
function peopleToDraw({ people }: ContactsQuery, expanded: string[]): ContactFragment[] {
  const drawn = new Map<string, ContactFragment>();
  for (const id of expanded) {
    const person = people.nodes.find((one) => one.id === id);
    if (!person) continue;
    drawn.set(id, person);
    const full = drawn.size + peoplePerExpansion;
    for (const contact of person.connections.nodes) if (drawn.size < full) drawn.set(contact.id, contact);
  }
  return [...drawn.values()];
}

export function NetworkChart({ id, name }: { id: string; name: string }): ReactNode {
  const options = useChartOptions(id, 'connections');
  const expanded = [id, ...options.getAll('open')];
  const { data, fallback } = useLiveQuery(ContactsDocument, {
    ids: [...new Set(expanded)],
    first: 100 * Math.ceil(expanded.length / 4),
  });
  const people = useMemo(() => data && peopleToDraw(data, expanded), [data, expanded.join()]);
  if (!people) return <div className="canvas">{fallback}</div>;
  return <Network id={id} name={name} people={people} options={options} />;
}

function Network({
  id,
  name,
  people,
  options,
}: {
  id: string;
  name: string;
  people: ContactFragment[];
  options: ChartOptions;
}): ReactNode {
  const { links, fallback } = useLinksAmong(people.map((person) => person.id));
  const types = new Set(links?.map(({ type }) => formatConstant(type.name)));
  const isLabelled = types.size > 1 || (links?.length ?? 0) <= mostLabelledAlike;

  const drawing = useMemo(() => {
    if (!links || people.length < 2) return undefined;
    const width = commonWidth(
      people.map((person) => ({ name: person.name, notes: [personNote(person)] })),
      84,
      150,
    );
    const cards = people.map((person): PersonCard => ({
      ...personCard(person, [[personNote(person)]], width),
      tone: person.id === id ? 'chosen' : undefined,
      hiddenCount:
        person.connectionCount.totalCount -
        links.filter(({ from, to }) => from.id === person.id || to.id === person.id).length,
    }));
    const height = commonHeight(cards);
    return networkLayout(
      cards.map((card) => ({ ...card, height })),
      links.map(({ id: linkId, from, to, type }) => ({
        from: from.id,
        to: to.id,
        hasArrow: !type.symmetric,
        label: isLabelled ? { text: formatConstant(type.name), path: recordPath('Relationship', linkId) } : undefined,
      })),
    );
  }, [people, links, id, isLabelled]);

  return (
    <Chart
      title={`Connections of ${name}`}
      facts={[
        plural(people.length, 'person', 'people'),
        plural(links?.length ?? 0, 'connection'),
        !isLabelled && `every line means “${[...types][0]}”`,
      ]}
      options={options}
      drawing={drawing}
      fallback={links ? <p className="state">No connections are on record.</p> : fallback}
    />
  );
}
