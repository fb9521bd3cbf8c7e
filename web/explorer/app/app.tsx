import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { CategoriesPage } from '../categories/categories-page';
import { CommitsPage } from '../commits/commits-page';
import { EditsProvider } from '../edits/edits-provider';
import { FilesPage } from '../files/files-page';
import { useDroppedFile } from '../files/use-dropped-file';
import { RevertDocument } from '../generated/operations';
import { ItemsPage } from '../items/items-page';
import { PeoplePage } from '../people/people-page';
import { RelationshipPage } from '../people/relationship-page';
import { TablePage } from '../tables/table-page';
import { EmptyState, Loading } from '../ui/states';
import { useContents, useHasFiles } from './contents';
import { Header } from './header';
import { useKeptFocus } from './use-kept-focus';
import { useLiveChanges } from './use-live-changes';

export function App(): ReactNode {
  const client = useApolloClient();
  const { builtInModel } = useContents();
  useKeptFocus();
  async function revert(commit: string): Promise<string> {
    const { data } = await client.mutate({ mutation: RevertDocument, variables: { commit } });
    return data!.revert.commit.id;
  }
  return <EditsProvider revert={revert}>{builtInModel ? <BuiltInPages /> : <OnlyTables />}</EditsProvider>;
}

function BuiltInPages(): ReactNode {
  const status = useLiveChanges();
  const hasFiles = useHasFiles();
  const { chosen, choose, isDragging } = useDroppedFile(hasFiles);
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
          <Route path="/people/:id?/:view?/:options?">{(route) => <PeoplePage {...route} />}</Route>
          <Route path="/items/:id?">{({ id }) => <ItemsPage id={id} />}</Route>
          <Route path="/relationships/:id">{({ id }) => <RelationshipPage key={id} id={id} />}</Route>
          <Route path="/changes" component={CommitsPage} />
          {hasFiles && (
            <Route path="/files">
              <FilesPage chosen={chosen} onChoose={choose} />
            </Route>
          )}
          <Route component={TablePages} />
        </Switch>
      )}
      {isDragging && <p className="drop-cover">Drop the file to see how it would be imported</p>}
    </div>
  );
}

function OnlyTables(): ReactNode {
  return (
    <div className="app">
      <Header />
      <TablePages />
    </div>
  );
}

function TablePages(): ReactNode {
  const { trees } = useContents();
  return (
    <Switch>
      {trees.map((tree) => (
        <Route key={tree.name} path={`/trees/${tree.name}/:id?`}>
          {({ id }) => <TablePage key={tree.name} tree={tree} encodedId={id} />}
        </Route>
      ))}
      <Route path="/">
        {trees.length > 0 ? (
          <Redirect to={`/trees/${trees[0].name}`} replace />
        ) : (
          <main>
            <EmptyState title="This server declares no tree or graph">
              <a href="graphql">Open the playground</a>
            </EmptyState>
          </main>
        )}
      </Route>
      <Route>
        <main>
          <EmptyState title="There is no such page">
            <Link href="/">Go to the start</Link>
          </EmptyState>
        </main>
      </Route>
    </Switch>
  );
}
