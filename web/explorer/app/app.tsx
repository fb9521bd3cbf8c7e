import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { CategoriesPage } from '../categories/categories-page';
import { EditsProvider } from '../edits/edits-provider';
import { RevertDocument } from '../generated/operations';
import { ItemsPage } from '../items/items-page';
import { PeoplePage } from '../people/people-page';
import { RelationshipPage } from '../people/relationship-page';
import { EmptyState, Loading } from '../ui/states';
import { Header } from './header';
import { useKeptFocus } from './use-kept-focus';
import { useLiveChanges } from './use-live-changes';

export function App(): ReactNode {
  const client = useApolloClient();
  useKeptFocus();
  async function revert(commit: string): Promise<string> {
    const { data } = await client.mutate({ mutation: RevertDocument, variables: { commit } });
    return data!.revert.commit.id;
  }
  return (
    <EditsProvider revert={revert}>
      <Pages />
    </EditsProvider>
  );
}

function Pages(): ReactNode {
  const status = useLiveChanges();
  return (
    <div className="app">
      <Header status={status} />
      {status === 'connecting' ? (
        <Loading />
      ) : (
        <Switch>
          <Route path="/">
            <Redirect to="/categories" replace />
          </Route>
          <Route path="/categories/:id?">{({ id }) => <CategoriesPage id={id} />}</Route>
          <Route path="/people/:id?/:view?/:otherId?">{(route) => <PeoplePage {...route} />}</Route>
          <Route path="/items/:id?">{({ id }) => <ItemsPage id={id} />}</Route>
          <Route path="/relationships/:id">{({ id }) => <RelationshipPage key={id} id={id} />}</Route>
          <Route>
            <main>
              <EmptyState title="There is no such page">
                <Link href="/">Go to the categories</Link>
              </EmptyState>
            </main>
          </Route>
        </Switch>
      )}
    </div>
  );
}
