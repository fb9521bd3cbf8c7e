import { useContext, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { hasToken } from '../../shared/token';
import { Icon } from '../ui/icon';
import { AccessContext } from './access';
import { useContents, useHasFiles, type Contents } from './contents';
import { ThemeButton } from './theme-button';
import type { LiveStatus } from './use-live-changes';

interface Section {
  label: string;
  href: string;
  /** Another path that belongs to it. */
  also?: string;
}

function sectionsOf({ builtInModel, trees }: Contents, hasFiles: boolean): Section[] {
  const builtIn = [
    { label: 'Categories', href: '/categories' },
    { label: 'People', href: '/people', also: '/relationships' },
    { label: 'Items', href: '/items' },
    { label: 'Changes', href: '/changes' },
  ];
  return [
    ...(builtInModel ? builtIn : []),
    ...trees.map(({ name, title }) => ({ label: title, href: `/trees/${name}` })),
    ...(hasFiles ? [{ label: 'Files', href: '/files' }] : []),
  ];
}

const statusLabels: Record<LiveStatus, string> = { connecting: 'Connecting', live: 'Live', offline: 'Reconnecting' };

/** There is no status where the server has no feed of changes to follow. */
export function Header({ status }: { status?: LiveStatus }): ReactNode {
  const [path] = useLocation();
  const sections = sectionsOf(useContents(), useHasFiles());
  const isIn = (start: string | undefined): boolean => `${path}/`.startsWith(`${start}/`);
  const { canWrite, askForToken, signOut } = useContext(AccessContext);
  return (
    <header className="header">
      <Link href="/" className="brand">
        <img src="assets/explorer/icon.svg" alt="" width={26} height={26} />
        Stemma
      </Link>
      <nav aria-label="Sections" className="tabs">
        {sections.map(({ label, href, also }) => (
          <Link key={href} href={href} aria-current={isIn(href) || isIn(also) ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      <div className="header-tools">
        {status && (
          <span role="status" className={`status ${status}`}>
            <span className="wide-only">{statusLabels[status]}</span>
          </span>
        )}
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
