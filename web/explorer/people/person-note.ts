function yearOf(date: unknown): string {
  return typeof date === 'string' || typeof date === 'number' ? (/\d{3,4}/.exec(String(date))?.[0] ?? '') : '';
}

/** A line under a person's name: life years and a title, where the attributes have them under a usual name. */
export function personNote({ attributes }: { attributes: Record<string, unknown> }): string {
  const born = yearOf(attributes.birthDate ?? attributes.born);
  const died = yearOf(attributes.deathDate ?? attributes.died);
  const years = born && died ? `${born}–${died}` : born ? `born ${born}` : died && `died ${died}`;
  const title = attributes.title ?? attributes.jobTitle;
  return [years, typeof title === 'string' && title].filter(Boolean).join(' · ');
}
