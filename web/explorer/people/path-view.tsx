import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { PathBetweenDocument } from '../generated/operations';
import { RecordLink, recordPath } from '../records/record-link';
import { RecordList } from '../records/record-list';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { formatConstant, plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { personNote } from './person-note';

const maxDepth = 12;

export function PathView({ id, otherId }: { id: string; otherId?: string }): ReactNode {
  const [, navigate] = useLocation();
  const [other, setOther] = useState<Hit>();
  function choose(hit: Hit): void {
    setOther(hit);
    navigate(`${recordPath('Person', id)}/path/${encodeURIComponent(hit.id)}`, { replace: true });
  }
  return (
    <div className="path-view">
      <RecordPicker
        type="Person"
        label="Find the path to"
        excludeId={id}
        value={other?.id === otherId ? other : undefined}
        onChange={choose}
      />
      <div aria-live="polite">
        {otherId ? (
          <Path key={otherId} from={id} to={otherId} />
        ) : (
          <p className="muted">
            Choose someone to see the shortest chain of connections, and the ancestors the two share.
          </p>
        )}
      </div>
    </div>
  );
}

function Path({ from, to }: { from: string; to: string }): ReactNode {
  const { data, fallback } = useLiveQuery(PathBetweenDocument, { from, to, maxDepth });
  if (!data) return fallback;
  const { connectionPath: path, commonPersonAncestors: ancestors } = data;
  return (
    <>
      <h3>
        {path ? `${plural(path.relationships.length, 'step')} to` : 'No path to'} {data.to?.name}
      </h3>
      {path ? (
        <ol className="path" aria-label="Path">
          {path.people.map((person, index) => {
            const step = path.relationships.at(index);
            const isForwards = step?.type.symmetric || step?.from.id === person.id;
            return (
              <li key={person.id}>
                <div>
                  <RecordLink record={person} /> <span className="note">{personNote(person)}</span>
                </div>
                {step && (
                  <Link className="step" href={recordPath('Relationship', step.id)}>
                    {formatConstant(
                      isForwards ? step.type.name : (step.type.inverseName ?? `${step.type.name} (reversed)`),
                    )}
                  </Link>
                )}
              </li>
            );
          })}
        </ol>
      ) : (
        <p className="muted">No chain of up to {maxDepth} connections links the two.</p>
      )}
      <h3>Nearest common ancestors</h3>
      <RecordList rows={ancestors.map((record) => ({ record, note: personNote(record) }))} empty="None on record." />
    </>
  );
}
