import type { ApolloServerPlugin } from '@apollo/server';

const hooks = [
  'serverWillStart',
  'requestDidStart',
  'unexpectedErrorProcessingRequest',
  'contextCreationDidFail',
  'invalidRequestWasReceived',
  'startupDidFail',
] as const satisfies (keyof ApolloServerPlugin)[];

/** Checks the option `plugins`. What it returns also fails the start if a plugin turns out to have a landing page. */
export function acceptPlugins(given: readonly object[]): ApolloServerPlugin[] {
  if (!Array.isArray(given)) throw new Error('`plugins` must be an array of Apollo Server plugins.');
  return given.map((plugin: unknown, index) => accept(plugin, `plugins[${index}]`));
}

function accept(given: unknown, name: string): ApolloServerPlugin {
  if (typeof given === 'function')
    throw new Error(`${name} is a function. Call it, and pass the plugin that it makes.`);
  if (typeof given !== 'object' || given === null || given instanceof Promise) {
    throw new Error(`${name} is not an Apollo Server plugin.`);
  }
  const plugin = given as ApolloServerPlugin;
  const own = hooks.filter((hook) => typeof plugin[hook] === 'function');
  const stray = Object.entries(plugin).find(([, value]) => typeof value === 'function');
  if (own.length === 0 && stray) {
    throw new Error(
      `${name} has \`${stray[0]}\`, but none of the hooks of an Apollo Server plugin: ${hooks.join(', ')}.`,
    );
  }
  return {
    ...plugin,
    // A plugin may be an instance of a class, whose methods need their `this`.
    ...Object.fromEntries(own.map((hook) => [hook, plugin[hook]!.bind(plugin)])),
    async serverWillStart(service) {
      const listener = await plugin.serverWillStart?.(service);
      if (!listener?.renderLandingPage) return listener;
      throw new Error(`${name} renders a landing page, but Stemma serves its playground at that address. Remove it.`);
    },
  };
}
