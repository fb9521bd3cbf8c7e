import { useContext, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { hasToken } from '../../shared/token';
import { Icon } from '../ui/icon';
import { AccessContext } from './access';
import { ThemeButton } from './theme-button';
import type { LiveStatus } from './use-live-changes';

const sections = [
  { label: 'Categories', href: '/categories', pattern: /^\/(categories|$)/ },
  { label: 'People', href: '/people', pattern: /^\/(people|relationships)/ },
  { label: 'Items', href: '/items', pattern: /^\/items/ },
];

const statusLabels: Record<LiveStatus, string> = { connecting: 'Connecting', live: 'Live', offline: 'Reconnecting' };

export function Header({ status }: { status: LiveStatus }): ReactNode {
  const [path] = useLocation();
  const { canWrite, askForToken, signOut } = useContext(AccessContext);
  return (
    <header className="header">
      <Link href="/" className="brand">
        <img src="assets/explorer/icon.svg" alt="" width={26} height={26} />
        Stemma
      </Link>
      <nav aria-label="Sections" className="tabs">
        {sections.map(({ label, href, pattern }) => (
          <Link key={href} href={href} aria-current={pattern.test(path) ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      <div className="header-tools">
        <span role="status" className={`status ${status}`}>
          <span className="wide-only">{statusLabels[status]}</span>
        </span>
        {!canWrite && (
          <button className="badge" title="Enter a write token" onClick={askForToken}>
            Read-only
          </button>
        )}
        <a className="button quiet" href="graphql">
          <Icon name="code" />
          <span className="wide-only">Playground</span>
        </a>
        <ThemeButton />
        {hasToken() && (
          <button className="button quiet square" aria-label="Sign out" title="Sign out" onClick={signOut}>
            <Icon name="exit" />
          </button>
        )}
      </div>
    </header>
  );
}
