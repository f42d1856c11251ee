// The entry `applyxslt/fastify`. docs/library.md is its manual.

import { resolve } from 'node:path';
import type { FastifyInstance, FastifyPluginAsync } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { ConfigError } from '../config/problems.js';
import { loadSettings, type SettingsInput } from '../config/settings.js';
import { createService } from '../server/create-service.js';
import { transformReply } from '../server/replies.js';
import { routes } from '../server/routes.js';
import { Stack } from '../server/stack.js';

/** The settings of the YAML file, without those that are the app's own business. */
export interface ApplyXsltOptions extends Omit<SettingsInput, 'host' | 'port' | 'logLevel' | 'logFormat'> {
  /** Where the plugin's routes and files are mounted, as for any Fastify plugin. */
  prefix?: string;
  /** Whether the app's own XML replies are transformed for browsers; by default, they are. */
  transformReplies?: boolean;
}

async function plugin(app: FastifyInstance, pluginOptions: ApplyXsltOptions): Promise<void> {
  const { prefix, transformReplies = true, ...options } = pluginOptions;
  const settings = loadSettings({ options });
  // The command's default would publish the app's source code.
  if (options.root === undefined && settings.root === resolve('.')) {
    throw new ConfigError([
      { message: 'root is missing. Name the folder of public documents and stylesheets.' },
    ]);
  }
  const service = await createService(settings, app.log);
  app.addHook('onClose', () => service.close());
  if (transformReplies)
    app.addHook('onSend', (_request, reply, payload) => transformReply(service, reply, payload));
  await app.register(routes, { service, stack: new Stack(service), isEmbedded: true, prefix });
}

/** Mounts the server in an app. It is not encapsulated, so that it sees the replies of the routes around it. */
const applyxslt: FastifyPluginAsync<ApplyXsltOptions> = fastifyPlugin(plugin, {
  name: 'applyxslt',
  fastify: '5.x',
});

export default applyxslt;
