interface Described {
  attributes: Record<string, unknown>;
}

/** Dates are kept as their files wrote them, such as "ABT 28 JUN 1491". */
export function yearOf(date: unknown): string {
  return typeof date === 'string' || typeof date === 'number' ? (/\d{3,4}/.exec(String(date))?.[0] ?? '') : '';
}

export function lifeYears({ attributes }: Described): string {
  const born = yearOf(attributes.birthDate ?? attributes.born);
  const died = yearOf(attributes.deathDate ?? attributes.died);
  return born && died ? `${born}–${died}` : born ? `born ${born}` : died && `died ${died}`;
}

export function titleOf({ attributes }: Described): string {
  const title = attributes.title ?? attributes.jobTitle;
  return typeof title === 'string' ? title : '';
}

/** A line under a person's name: life years and a title, where the attributes have them under a usual name. */
export function personNote(person: Described): string {
  return [lifeYears(person), titleOf(person)].filter(Boolean).join(' · ');
}
