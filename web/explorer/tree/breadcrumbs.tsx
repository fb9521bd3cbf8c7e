import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { plural } from '../ui/format';
import type { TreeRecord } from './tree-source';

export function Breadcrumbs({ path, pathOf }: { path: TreeRecord[]; pathOf: (id: string) => string }): ReactNode {
  if (path.length === 1) return <p className="breadcrumbs">Top level</p>;
  const steps = path.length > 9 ? [...path.slice(0, 2), path.length - 7, ...path.slice(-5)] : path;
  return (
    <nav aria-label="Breadcrumbs">
      <ol className="breadcrumbs">
        {steps.map((step, index) => (
          <li key={index} aria-current={index === steps.length - 1 ? 'page' : undefined}>
            {typeof step === 'number' ? (
              plural(step, 'level')
            ) : index < steps.length - 1 ? (
              <Link href={pathOf(step.id)}>{step.name}</Link>
            ) : (
              step.name
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}
