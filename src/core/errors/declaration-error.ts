/** A mistake in a declaration or in the set-up around it. Most are found at start-up. */
export class DeclarationError extends Error {
  override name = 'DeclarationError';
}
