import type { ReactNode } from 'react';

const paths = {
  back: 'M10 3 5 8l5 5',
  chevron: 'm6 3.5 4.5 4.5L6 12.5',
  close: 'm4 4 8 8M12 4l-8 8',
  code: 'M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9 3 7 13',
  contrast: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 0v12M8 5.5h5M8 8h6M8 10.5h5',
  download: 'M8 2.5v8m-3-3 3 3 3-3M2.5 13.5h11',
  edit: 'm2.5 13.5.8-3.3 7.7-7.7 2.5 2.5-7.7 7.7ZM9.5 4 12 6.5',
  exit: 'M6.5 2.5h-4v11h4M6.5 8H14m-3-3 3 3-3 3',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  minus: 'M3 8h10',
  move: 'M3 2.5V8a2 2 0 0 0 2 2h8.5m-3-3 3 3-3 3',
  plus: 'M3 8h10M8 3v10',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Zm3.3 7.8L14 14',
  tree: 'M6 2h4v3H6ZM1.5 11h4v3h-4ZM10.5 11h4v3h-4ZM8 5v3M3.5 11V8h9v3',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  undo: 'M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
  upload: 'M8 10.5v-8m-3 3 3-3 3 3M2.5 13.5h11',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
