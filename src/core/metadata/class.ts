/** Any class, abstract ones too. */
export type Class<T = object> = abstract new (...args: never[]) => T;
