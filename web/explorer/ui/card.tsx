import type { ReactNode } from 'react';
import { formatNumber } from './format';

interface Props {
  title: string;
  count?: number;
  action?: ReactNode;
  children: ReactNode;
}

export function Card({ title, count, action, children }: Props): ReactNode {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {!!count && <span className="count">{formatNumber(count)}</span>}
        {action}
      </header>
      {children}
    </section>
  );
}
