import type { ReactNode } from 'react';
import { Icon } from '../ui/icon';

const storageKey = 'stemma.theme';

export function applySavedTheme(): void {
  const theme = localStorage.getItem(storageKey);
  if (theme) document.documentElement.dataset.theme = theme;
  else delete document.documentElement.dataset.theme;
}

/** Going back to the system's theme forgets the choice, so the page follows the system again. */
function toggleTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (localStorage.getItem(storageKey) ?? system) === 'dark' ? 'light' : 'dark';
  if (next === system) localStorage.removeItem(storageKey);
  else localStorage.setItem(storageKey, next);
  applySavedTheme();
}

export function ThemeButton(): ReactNode {
  return (
    <button
      className="button quiet square"
      aria-label="Switch between light and dark"
      title="Light or dark"
      onClick={toggleTheme}
    >
      <Icon name="contrast" />
    </button>
  );
}
