const describeError = (error: any) =>
  error && { message: error.message, code: error.extensions?.code, path: error.path };

/** An Apollo plugin that notes each call of a hook, with what the hook was told. */
export function spyPlugin({ fields = false } = {}) {
  let calls: [hook: string, facts?: any][] = [];
  const note = (hook: string, facts?: object) => void calls.push(facts ? [hook, facts] : [hook]);
  const noteError =
    (hook: string) =>
    async ({ error }: any) =>
      note(hook, { message: error.message });
  const noteRequest = (hook: string) => async (request: any) =>
    note(hook, {
      method: request.request.http.method,
      header: request.request.http.headers.get('x-tenant'),
      variables: request.request.variables,
      tenant: request.contextValue.tenant,
      source: request.source,
      queryHash: request.queryHash,
      definitions: request.document?.definitions.length,
      operation: request.operation?.operation,
      operationName: request.operationName,
      errors: request.errors?.map((error: any) => ({
        ...describeError(error),
        cause: error.path && error.originalError.message,
      })),
      data: request.response.body?.singleResult.data && { ...request.response.body.singleResult.data },
      status: request.response.http.status,
    });
  const willResolveField = ({ info, args, contextValue }: any) => {
    const field = `${info.parentType}.${info.fieldName}`;
    note('willResolveField', { field, args: { ...args }, tenant: contextValue.tenant });
    return (error: any, value: unknown) => note('didResolveField', { field, error: describeError(error), value });
  };

  return {
    /** The calls since the last `take`. */
    take: () => [calls, (calls = [])][0],
    of: (wanted: string) => calls.filter(([hook]) => hook === wanted).map(([, facts]) => facts),

    async serverWillStart({ schema }: any) {
      note('serverWillStart', { query: schema.getQueryType().name });
      return {
        schemaDidLoadOrUpdate: ({ apiSchema }: any) => note('schemaDidLoadOrUpdate', { same: apiSchema === schema }),
        drainServer: async () => note('drainServer'),
        serverWillStop: async () => note('serverWillStop'),
      };
    },
    contextCreationDidFail: noteError('contextCreationDidFail'),
    invalidRequestWasReceived: noteError('invalidRequestWasReceived'),
    unexpectedErrorProcessingRequest: noteError('unexpectedErrorProcessingRequest'),
    async requestDidStart(request: any): Promise<any> {
      await noteRequest('requestDidStart')(request);
      const plain = ['didResolveSource', 'didResolveOperation', 'didEncounterErrors', 'willSendResponse'];
      return {
        ...Object.fromEntries(plain.map((hook) => [hook, noteRequest(hook)])),
        async parsingDidStart() {
          await noteRequest('parsingDidStart')(request);
          return async (error: any) => note('parsingDidEnd', { error: error?.message });
        },
        async validationDidStart() {
          await noteRequest('validationDidStart')(request);
          return async (errors: any) => note('validationDidEnd', { errors: errors?.map((each: any) => each.message) });
        },
        async executionDidStart() {
          await noteRequest('executionDidStart')(request);
          const executionDidEnd = async (error: any) => note('executionDidEnd', { error: error?.message });
          return fields ? { executionDidEnd, willResolveField } : { executionDidEnd };
        },
      };
    },
  };
}
