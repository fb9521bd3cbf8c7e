import 'reflect-metadata';

export * from './hierarchy';
export { createServer, type Server, type ServerOptions } from './library/create-server';
export { createStemma, type Stemma, type StemmaOptions } from './library/create-stemma';
// For relations from your own entities to the built-in ones.
export { Category } from './model/category/category';
export { Item } from './model/item/item';
export { Person } from './model/person/person';
// For the `extensions` of your MikroORM config.
export { StemmaExtension } from './library/stemma-extension';
