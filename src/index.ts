import 'reflect-metadata';

export * from './shapes';
export { createServer, type Server, type ServerOptions } from './library/create-server';
export { createStemma, type Stemma, type StemmaOptions } from './library/create-stemma';
export { guardsSql } from './library/guards-sql';
export type { DatabaseSettings } from './core/operation/caller';
// For relations from your own entities to the built-in ones.
export { Category, Item } from './model/category/category-entities';
export { Person } from './model/person/person';
// For the `extensions` of your MikroORM config.
export { StemmaExtension } from './library/stemma-extension';
