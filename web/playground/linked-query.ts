import { useGraphiQL, useGraphiQLActions } from '@graphiql/react';
import { useEffect } from 'react';

/** Opens `#query=…&variables=…` in a tab. It never runs it: a link could hold a mutation. */
export function LinkedQuery(): null {
  const tabs = useGraphiQL((state) => state.tabs);
  const queryEditor = useGraphiQL((state) => state.queryEditor);
  const variableEditor = useGraphiQL((state) => state.variableEditor);
  const { addTab, changeTab, updateActiveTabValues } = useGraphiQLActions();

  useEffect(() => {
    function open(): void {
      const parameters = new URLSearchParams(location.hash.slice(1));
      const query = parameters.get('query');
      const variables = parameters.get('variables') ?? '';
      if (!query || !queryEditor || !variableEditor) return;
      history.replaceState(null, '', location.pathname);

      const index = tabs.findIndex((tab) => tab.query === query && (tab.variables ?? '') === variables);
      if (index >= 0) return changeTab(index);
      addTab();
      updateActiveTabValues({ query, variables });
      queryEditor.setValue(query);
      variableEditor.setValue(variables);
    }
    open();
    addEventListener('hashchange', open);
    return () => removeEventListener('hashchange', open);
  }, [tabs, queryEditor, variableEditor, addTab, changeTab, updateActiveTabValues]);

  return null;
}
