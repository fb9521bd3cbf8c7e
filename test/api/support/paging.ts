/** Reads one page of a connection, given its paging arguments as GraphQL text. */
export type ReadPage = (args: string) => Promise<any>;

export const PAGE_INFO = 'pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';

export async function pageForwards(read: ReadPage, size: number) {
  const pages = [await read(`first: ${size}`)];
  while (pages.at(-1).pageInfo.hasNextPage) {
    pages.push(await read(`first: ${size}, after: "${pages.at(-1).pageInfo.endCursor}"`));
  }
  return pages;
}

/** Gives the pages in list order, though it reads them from the end. */
export async function pageBackwards(read: ReadPage, size: number) {
  const pages = [await read(`last: ${size}`)];
  while (pages[0].pageInfo.hasPreviousPage) {
    pages.unshift(await read(`last: ${size}, before: "${pages[0].pageInfo.startCursor}"`));
  }
  return pages;
}
