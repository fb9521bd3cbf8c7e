import { useEffect, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import type { ImportKind } from '../../../src/transfer/import-options';

export interface ChosenFile {
  file: File;
  /** A first guess at what it holds. */
  kind: ImportKind;
  /** Tells two choices of one file apart. */
  number: number;
}

interface DroppedFile {
  chosen: ChosenFile | undefined;
  choose: (file: File | undefined) => void;
  isDragging: boolean;
}

/** Takes a file that is dropped anywhere on the page to the import. The section it was dropped on hints at its kind. */
export function useDroppedFile(isEnabled: boolean): DroppedFile {
  const [path, navigate] = useLocation();
  const [chosen, setChosen] = useState<ChosenFile>();
  const [isDragging, setDragging] = useState(false);
  const kind = useRef<ImportKind>('categories');
  const count = useRef(0);
  kind.current =
    (['categories', 'people', 'items'] as const).find((name) => path.startsWith(`/${name}`)) ?? kind.current;
  const choose = (file: File | undefined): void =>
    setChosen(file && { file, kind: kind.current, number: ++count.current });

  // A file that was left behind must not be previewed, and so uploaded, at the next visit.
  useEffect(() => () => void (path === '/files' && setChosen(undefined)), [path]);

  useEffect(() => {
    if (!isEnabled) return;
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type !== 'drop' || event.dataTransfer.files.length === 0) return;
      choose(event.dataTransfer.files[0]);
      navigate('/files');
    }
    const controller = new AbortController();
    // Captured, because the tree keeps the drag events over its rows to itself.
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, handle, { capture: true, signal: controller.signal });
    }
    return () => controller.abort();
  }, [isEnabled, navigate]);

  return { chosen, choose, isDragging };
}
