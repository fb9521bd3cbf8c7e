import { useApolloClient } from '@apollo/client/react';
import { useEffect, useMemo, useState } from 'react';
import { joinDiagrams, type Diagram } from './diagram';
import type { DiagramView, Surroundings } from './diagram-views';

interface ExpandableDiagram {
  /** `undefined` until everyone who is expanded from the start has arrived, so that the first drawing stays put. */
  diagram: Diagram | undefined;
  error: unknown;
  isExpanded: boolean;
  expand: (id: string) => void;
  reset: () => void;
}

/** The diagram around one person: a watched query for each person who is expanded, joined. */
export function useDiagram(view: DiagramView, centerId: string): ExpandableDiagram {
  const client = useApolloClient();
  const { step } = view;
  const [chosen, setChosen] = useState<ReadonlyMap<string, number>>(new Map());
  const [loaded, setLoaded] = useState<ReadonlyMap<string, Surroundings>>(new Map());
  const [failure, setFailure] = useState<{ id: string; error: unknown }>();
  const [wasComplete, setWasComplete] = useState(false);

  const opens = (loaded.get(centerId)?.opens ?? []).join(' ');
  // Parents come first, as it is their lists that have this person in order among the siblings.
  const sizes = useMemo(
    () => new Map([...[...opens.split(' ').filter(Boolean), centerId].map((id) => [id, step] as const), ...chosen]),
    [centerId, opens, chosen, step],
  );

  useEffect(() => {
    const subscriptions = [...sizes].map(([id, first]) =>
      client.watchQuery({ query: view.query, variables: { id, first } }).subscribe((result) => {
        if (result.error) return setFailure({ id, error: result.error });
        if (result.dataState !== 'complete') return;
        setFailure((last) => (last?.id === id ? undefined : last));
        setLoaded((all) => new Map(all).set(id, view.read(result.data)));
      }),
    );
    return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
  }, [client, view, sizes]);

  const diagram = useMemo(() => joinDiagrams([...sizes.keys()].flatMap((id) => loaded.get(id) ?? [])), [sizes, loaded]);
  if (!wasComplete && [...sizes.keys()].every((id) => loaded.has(id))) setWasComplete(true);

  return {
    diagram: wasComplete ? diagram : undefined,
    error: failure?.error,
    isExpanded: chosen.size > 0,
    expand: (id) => setChosen(new Map(chosen).set(id, (sizes.get(id) ?? 0) + step)),
    reset() {
      setFailure(undefined);
      setChosen(new Map());
    },
  };
}
