import { tree } from 'stemma-graphql';
import { Employee } from './employee.js';

export const reporting = tree(Employee, {
  parent: 'manager',
  fields: { parent: 'manager', children: 'reports', ancestors: 'chainOfCommand', descendants: 'organisation' },
  queries: { roots: 'topEmployees' },
  mutations: { move: 'setManager', delete: 'removeEmployee' },
  authorized: { write: ['HR'] },
});
