import { useState, type ReactNode } from 'react';
import type { Via } from '../generated/operations';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { FormDialog } from '../ui/dialog';
import { Chart } from './chart';
import { useChartOptions } from './use-chart-options';
import { useRelation } from './use-relation';

const ways: Record<string, { title: string; via?: Via[] }> = {
  blood: { title: 'Blood, or else any link' },
  any: { title: 'Any link' },
  family: { title: 'Parents and children', via: ['FAMILY_TREE'] },
  org: { title: 'Reporting lines', via: ['ORG_CHART'] },
  connections: { title: 'Connections', via: ['CONNECTIONS'] },
};

export function RelationChart({ id, name }: { id: string; name: string }): ReactNode {
  const options = useChartOptions(id, 'path');
  const [isChoosing, setChoosing] = useState(false);
  const [choice, setChoice] = useState<Hit>();
  const otherId = options.get('to');
  const way = Object.keys(ways).find((one) => one === options.get('through')) ?? 'blood';
  const relation = useRelation(id, otherId === id ? undefined : otherId, ways[way].via, way === 'blood');
  const controls = (
    <>
      <button className={`button${otherId ? '' : ' primary'}`} onClick={() => setChoosing(true)}>
        Choose the other person
      </button>
      <label>
        Through
        <select value={way} onChange={(event) => options.set({ through: event.target.value })}>
          {Object.entries(ways).map(([value, { title }]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
      </label>
    </>
  );
  return (
    <>
      <Chart
        title={`Relation of ${name}`}
        options={options}
        controls={controls}
        facts={[relation?.fact]}
        headline={relation?.headline}
        drawing={relation?.drawing}
        fallback={
          relation ? (
            relation.fallback
          ) : (
            <p className="state">Choose someone to see what they are to {name}, and the people between the two.</p>
          )
        }
      />
      {isChoosing && (
        <FormDialog
          title={`How is someone related to ${name}?`}
          submitLabel="Show"
          isDisabled={!choice}
          onSubmit={async () => options.set({ to: choice?.id })}
          onClose={() => setChoosing(false)}
        >
          <RecordPicker type="Person" label="The other person" excludeId={id} value={choice} onChange={setChoice} />
        </FormDialog>
      )}
    </>
  );
}
