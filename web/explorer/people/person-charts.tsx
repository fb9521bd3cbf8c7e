import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { FamilyChart } from '../diagram/family-chart';
import { NetworkChart } from '../diagram/network-chart';
import { OrgChart } from '../diagram/org-chart';
import { RelationChart } from '../diagram/relation-chart';
import { chartPath, useChartOptions } from '../diagram/use-chart-options';
import { Icon } from '../ui/icon';
import type { Person } from './person-dialogs';

const views = {
  family: { title: 'Family tree', Chart: FamilyChart },
  org: { title: 'Org chart', Chart: OrgChart },
  connections: { title: 'Connections', Chart: NetworkChart },
  path: { title: 'How related', Chart: RelationChart },
};

type View = keyof typeof views;
const viewNames = Object.keys(views) as View[];

/** The first drawing that has something to show. */
function firstView({ parents, children, manager, reports, connections }: Person): View {
  if (parents.totalCount + children.totalCount > 0) return 'family';
  if (manager || reports.totalCount > 0) return 'org';
  return connections.totalCount > 0 ? 'connections' : 'family';
}

/** The drawings around one person, as tabs. When they fill the window, the person's name stands before the tabs. */
export function PersonCharts({ person, view, isWide }: { person: Person; view?: string; isWide: boolean }): ReactNode {
  const { id, name } = person;
  const current = viewNames.find((one) => one === view) ?? firstView(person);
  const options = useChartOptions(id, current);
  const { Chart } = views[current];
  const kept = new URLSearchParams(isWide ? { wide: 'yes' } : {});
  return (
    <section className="card views">
      <div className="views-bar">
        {isWide && (
          <>
            <title>{`${name} · Stemma`}</title>
            <h1>{name}</h1>
          </>
        )}
        <nav aria-label="Views" className="tabs">
          {viewNames.map((one) => (
            <Link key={one} href={chartPath(id, one, kept)} aria-current={one === current ? 'page' : undefined}>
              {views[one].title}
            </Link>
          ))}
        </nav>
        <button className="button" onClick={() => options.set({ wide: isWide ? undefined : 'yes' })}>
          <Icon name={isWide ? 'back' : 'fit'} />
          <span className="wide-only">{isWide ? 'Back to details' : 'Fill the window'}</span>
        </button>
      </div>
      <Chart id={id} name={name} />
    </section>
  );
}
