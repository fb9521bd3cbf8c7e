import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Icon } from './icon';

interface Props {
  title: string;
  href: string;
  sidebar: ReactNode;
  /** A phone has room for one pane: the record if there is one, otherwise the list. */
  recordId: string | undefined;
  children: ReactNode;
}

export function SplitPage({ title, href, sidebar, recordId, children }: Props): ReactNode {
  return (
    <div className={`split ${recordId ? 'shows-record' : 'shows-list'}`}>
      <aside className="sidebar" aria-label={title}>
        {sidebar}
      </aside>
      <main className="detail" key={recordId}>
        {!recordId && <title>{`${title} · Stemma`}</title>}
        <Link href={href} className="back">
          <Icon name="back" />
          {title}
        </Link>
        {children}
      </main>
    </div>
  );
}
