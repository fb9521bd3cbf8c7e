// What a snippet in the README or docs/ may use without declaring or importing it: the reader's own entities and
// values, and the imports that the page has shown before. scripts/check-snippets.js compiles it beside them.
import type { ApolloClient } from '@apollo/client';
import * as apolloServer from '@apollo/server';
import type { Collection, EntityManager } from '@mikro-orm/postgresql';
import * as stemmaGraphql from 'stemma-graphql';
import type { AuthChecker } from 'type-graphql';
import * as assumed from './assumed.js';

declare global {
  export import createServer = stemmaGraphql.createServer;
  export import createStemma = stemmaGraphql.createStemma;
  export import dictionary = stemmaGraphql.dictionary;
  export import graph = stemmaGraphql.graph;
  export import guardsSql = stemmaGraphql.guardsSql;
  export import links = stemmaGraphql.links;
  export import record = stemmaGraphql.record;
  export import sql = stemmaGraphql.sql;
  export import timeTravel = stemmaGraphql.timeTravel;
  export import tree = stemmaGraphql.tree;

  export import Employee = assumed.Employee;
  export import Mentorship = assumed.Mentorship;
  export import databaseUrl = assumed.databaseUrl;
  export import orm = assumed.orm;
  export import reporting = assumed.reporting;

  class Topic {
    id: number;
    name: string;
    broader: Collection<Topic>;
  }
  class ContactsArgs {
    topic?: string;
  }
  class Member {
    id: number;
    friends: Collection<Member>;
  }
  class Section {
    id: string;
    name: string;
    handle: string;
    rank: number;
    parent?: Section;
  }
  class Post {
    id: number;
    title: string;
    score: number;
    state: string;
    author: Member;
  }
  class YourResolver {}

  const apollo: apolloServer.ApolloServer;
  const authChecker: AuthChecker;
  const client: ApolloClient;
  const declarations: (typeof reporting)[];
  const em: EntityManager;
  const request: { query: string };
  const stemma: stemmaGraphql.Stemma;
  const tenant: string;
  function getToken(): Promise<string>;
  function rebuildPathsBelow(stemma: stemmaGraphql.Operation, ids: readonly string[]): Promise<void>;
}
