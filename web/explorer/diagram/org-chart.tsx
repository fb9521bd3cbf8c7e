import { Kind, parse, type OperationDefinitionNode } from 'graphql';
import { useMemo, useState, type ReactNode } from 'react';
import { useCanWrite } from '../app/access';
import { OrgDocument, type ColleagueFragment } from '../generated/operations';
import { ManagerDialog } from '../people/manager-dialog';
import { extensionsOf } from '../ui/error-message';
import { formatNumber, formatTime, plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { Chart } from './chart';
import { CountSelect } from './count-select';
import { AsOfFields, CardsMenu } from './org-controls';
import { orgLayout } from './org-layout';
import { colleaguesIn, teamsOf, usualFields, type CardContent } from './org-teams';
import { everyoneId, useChartOptions } from './use-chart-options';

/** The same query of an earlier moment. A directive on a query cannot be switched off by a variable. */
function orgDocumentAsOf(time: string): typeof OrgDocument {
  const { directives } = parse(`query @asOf(time: "${time}") { __typename }`).definitions[0] as OperationDefinitionNode;
  const definitions = OrgDocument.definitions.map((one) =>
    one.kind === Kind.OPERATION_DEFINITION ? { ...one, directives } : one,
  );
  return { ...OrgDocument, definitions };
}

/** Those at the top of a reporting tree. People who neither have nor are a manager would only bury them. */
const everyTop = { not: { manager: {} }, reports: {} };

export function OrgChart({ id, name }: { id: string; name: string }): ReactNode {
  const options = useChartOptions(id, 'org');
  const canWrite = useCanWrite();
  const [dropped, setDropped] = useState<{ person: ColleagueFragment; manager: ColleagueFragment }>();
  const [movedId, setMovedId] = useState<string>();
  const levels = options.getCount('levels');
  const total = options.get('total');
  const asOf = Date.parse(options.get('asOf') ?? '');
  const moment = Number.isNaN(asOf) ? undefined : new Date(asOf);
  // The past is cached for good. The end of today is not past yet, so it is read as the present, which stays live.
  const time = moment && asOf < Date.now() ? moment.toISOString() : undefined;
  const query = useMemo(() => (time ? orgDocumentAsOf(time) : OrgDocument), [time]);
  const { data, fallback, error } = useLiveQuery(query, {
    tops: id === everyoneId ? everyTop : { id: { eq: id } },
    depth: levels,
    total: [total ?? ''],
    hasTotal: total !== undefined,
    opened: options.getAll('open'),
  });

  const people = useMemo(() => (data ? colleaguesIn(data) : []), [data]);
  const entries = people.flatMap(({ attributes }) => Object.entries(attributes));
  const namesIn = (some: typeof entries): string[] => [...new Set(some.map(([key]) => key))].sort();
  const names = namesIn(entries);
  const fields = options.get('show') === undefined ? usualFields(names) : options.getAll('show').filter(Boolean);
  const content: CardContent = { fields, hasHeadCount: options.get('count') !== 'no', total };
  const drawing = useMemo(() => {
    if (!data || people.length < 2 || data.tops.nodes.length === 0) return undefined;
    const topIds = data.tops.nodes.map((top) => (top.allManagers.nodes.at(-1) ?? top).id);
    return orgLayout(teamsOf(people, topIds, content, movedId ?? id));
  }, [data, people, JSON.stringify(content), id, movedId]);

  function drop(personId: string, managerId: string): void {
    const [person, manager] = [personId, managerId].map((wanted) => people.find((one) => one.id === wanted)!);
    setDropped({ person, manager });
  }

  const blank =
    extensionsOf(error)?.code === 'HISTORY_GONE'
      ? 'The history of this database does not reach back that far. It holds changes from when they were entered.'
      : data && `No managers or reports ${time ? 'were on record then' : 'are on record'}.`;
  const tops = data?.tops;
  const facts = [
    plural(drawing?.cards.length ?? 0, 'person', 'people'),
    time && `as of ${formatTime(time)}`,
    fields.length > 0 && `cards show ${fields.join(', ')}`,
    total !== undefined && `Σ is the total of ${total}`,
    tops?.nodes.some(({ allReports }) => allReports.pageInfo.hasNextPage) &&
      'too many to draw at once, so the lowest are folded',
    tops &&
      tops.totalCount > tops.nodes.length &&
      `the first ${tops.nodes.length} of ${formatNumber(tops.totalCount)} separate trees`,
  ];
  const numberNames = namesIn(entries.filter(([, value]) => typeof value === 'number'));
  const controls = (
    <>
      <CardsMenu content={content} names={names} numberNames={numberNames} options={options} />
      <CountSelect
        label="Levels"
        value={levels}
        onChange={(value) => options.set({ levels: value, open: undefined })}
      />
      <AsOfFields moment={moment} options={options} />
    </>
  );
  return (
    <>
      <Chart
        title={`Org chart of ${name}`}
        facts={facts}
        options={options}
        controls={controls}
        drawing={drawing}
        fallback={blank ? <p className="state">{blank}</p> : fallback}
        focusId={movedId}
        onDrop={canWrite && !time ? drop : undefined}
      />
      {dropped && (
        <ManagerDialog
          person={dropped.person}
          proposed={dropped.manager}
          onChanged={() => id === everyoneId && setMovedId(dropped.person.id)}
          onClose={() => setDropped(undefined)}
        />
      )}
    </>
  );
}
