/**
 * The value of a claim, or of one nested in others, as in `realm_access.roles`. A dot may also be part of a name, as in
 * `https://example.com/roles`, so the whole name is tried first, and then each dot as a step down, from the right.
 */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null || Array.isArray(claims)) return undefined;
  const own = (name: string): unknown =>
    Object.hasOwn(claims, name) ? (claims as Record<string, unknown>)[name] : undefined;
  let value = own(path);
  for (let dot = path.lastIndexOf('.'); value === undefined && dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    value = claimAt(own(path.slice(0, dot)), path.slice(dot + 1));
  }
  return value;
}

/** The rights that a claim grants, whether it is a list or a text with spaces between them. */
export function rightsIn(claims: object, path: string): string[] {
  const value = claimAt(claims, path);
  const texts = [value].flat().filter((part) => typeof part === 'string');
  // A scope cannot contain a space. A role can, and the role "former admin" must not count as "admin".
  const areScopes = !Array.isArray(value) || path === 'scope' || path === 'scp';
  return areScopes ? texts.flatMap((text) => text.split(' ')) : texts;
}
