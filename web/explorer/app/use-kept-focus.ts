import { useEffect } from 'react';

const containers = '[role=tree], .results, .card, main';

/**
 * When the element that has the focus leaves the page, as a deleted row does, browsers send the keyboard back to the
 * top. This hands the focus to the nearest part of the page that is still there.
 */
export function useKeptFocus(): void {
  useEffect(() => {
    /** The element that last had the focus, and then the containers around it. */
    let trail: HTMLElement[] = [];

    function remember({ target }: FocusEvent): void {
      // A dialog hands the focus back to its opener, so that is the element to watch.
      if (!(target instanceof Element) || target.closest('dialog')) return;
      trail = [target as HTMLElement];
      for (let at = target.parentElement; at; at = at.parentElement) if (at.matches(containers)) trail.push(at);
    }

    function restore(): void {
      if (trail[0]?.isConnected !== false || document.activeElement !== document.body) return;
      if (document.querySelector('dialog[open]')) return;
      const container = trail.find((element) => element.isConnected) ?? document.querySelector('main');
      const target = container?.querySelector<HTMLElement>(':scope > [role=treeitem][tabindex="0"]') ?? container;
      if (target && !target.hasAttribute('tabindex')) target.tabIndex = -1;
      target?.focus({ preventScroll: true });
    }

    const observer = new MutationObserver(restore);
    observer.observe(document.body, { childList: true, subtree: true });
    document.addEventListener('focusin', remember);
    return () => {
      observer.disconnect();
      document.removeEventListener('focusin', remember);
    };
  }, []);
}
