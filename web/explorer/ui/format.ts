export function formatNumber(value: number): string {
  return value.toLocaleString('en');
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

export function formatTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** FOLLOWED_BY reads "followed by". */
export function formatConstant(name: string): string {
  return name.toLowerCase().replaceAll('_', ' ');
}
