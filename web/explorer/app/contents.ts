import { createContext, useContext } from 'react';
import type { Contents } from '../../../src/server/contents';
import { callRoute } from './call-route';

export type { Contents };

export async function fetchContents(): Promise<Contents> {
  return (await (await callRoute('contents')).json()) as Contents;
}

export const ContentsContext = createContext<Contents>({ builtInModel: true, trees: [], routes: [] });

export function useContents(): Contents {
  return useContext(ContentsContext);
}

/** Whether this server imports and exports files. */
export function useHasFiles(): boolean {
  return useContents().routes.includes('/import');
}
