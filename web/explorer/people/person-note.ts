function yearOf(date: unknown): string {
  return typeof date === 'string' || typeof date === 'number' ? (/\d{3,4}/.exec(String(date))?.[0] ?? '') : '';
}

/** A line under a person's name: life years or a job title, where the attributes have them under a usual name. */
export function personNote({ attributes }: { attributes: Record<string, unknown> }): string {
  const born = yearOf(attributes.birthDate ?? attributes.born);
  const died = yearOf(attributes.deathDate ?? attributes.died);
  if (born || died) return born && died ? `${born}–${died}` : born ? `born ${born}` : `died ${died}`;
  const title = attributes.title ?? attributes.jobTitle;
  return typeof title === 'string' ? title : '';
}
