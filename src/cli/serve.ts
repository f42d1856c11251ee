import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { ConfigError } from '../config/problems.js';
import type { Server } from '../server/server.js';
import {
  asSettings,
  type StylesheetFlags,
  addScenarioOptions,
  addStylesheetOptions,
  xsdVersionOption,
} from './engine-flags.js';

interface ServeFlags extends StylesheetFlags {
  cache: boolean;
}

// The defaults are the schema's. A default here would beat the environment and the file.
export const serveCommand = new Command('serve')
  .description('serve a folder, or stand in front of another server, and apply XSLT to its XML')
  .argument('[root]', 'the folder to serve (default: the current one, unless there is an upstream)')
  .option('--port <number>', 'the port to listen on (default: 8080)')
  .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
  .option('--config <file>', 'a YAML file of settings')
  .option('--upstream <url>', 'the server that is asked for whatever the folder lacks')
  .option('--prefix <path>', 'move /transform, /healthz and the like beneath this path')
  .option('--workers <number>', 'threads that transform (default: one for each CPU)')
  .option('--timeout <seconds>', 'the time limit for one transformation (default: 30)')
  .addOption(xsdVersionOption())
  .option('--no-cache', 'keep compiled stylesheets, but no result and no parsed source')
  .option('--log-level <level>', 'trace, debug, info, warn, error, fatal or silent (default: info)')
  .option('--xsltprocessor', 'give the scripts of each page an XSLTProcessor, where the browser has none')
  .option('--allow-posted-stylesheets', 'run a stylesheet that a request sends in the form field xsl')
  .option('--upload-page', 'serve a page on which people check and view their files')
  .option('--dev', 'for authors: detailed error pages, live reload and a workbench')
  .action(serve);
addStylesheetOptions(serveCommand);
addScenarioOptions(serveCommand);

async function serve(root: string | undefined, { cache, ...flags }: ServeFlags): Promise<void> {
  const { usualConfigFiles } = await import('../config/components.js');
  const { createServer } = await import('../server/server.js');
  const server = await createServer({
    flags: { ...asSettings(flags), root, cache: cache ? undefined : false },
    environment: process.env,
  });
  const { settings, log } = server.service;
  const { host, port } = settings;
  try {
    await server.app.listen({ host, port });
  } catch (error) {
    await server.app.close();
    throw new ConfigError([{ message: explainListenError(error as NodeJS.ErrnoException, host, port) }]);
  }
  handleSignals(server);
  const url = server.app.listeningOrigin;
  const served = [settings.root, settings.upstream].filter(Boolean).join(', then ') || 'no folder';
  log.info({ url }, `Serving ${served} at ${url}`);
  if (settings.scenarios.length > 0) log.info(`A POST is checked by ${settings.scenarios.join(', ')}`);
  if (settings.uploadPage) log.info(`The upload page is at ${url}${settings.prefix}/_upload`);
  const unread = settings.config === undefined && usualConfigFiles(settings).find((file) => existsSync(file));
  if (unread) log.warn(`${unread} is not read unless --config names it`);
  if (settings.dev) log.info(`The workbench is at ${url}${settings.prefix}/_dev/`);
  if (settings.dev && !/^(127\.|::1$|localhost$)/.test(host)) {
    log.warn(
      `With --dev, whoever can reach ${host} can list the site's files, see stack traces and run stylesheets`,
    );
  }
}

function explainListenError({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  switch (code) {
    case 'EADDRINUSE':
      return `Port ${port} is already in use on ${host}. Stop what uses it, or choose another with --port.`;
    case 'EACCES':
      return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `${host} is not an address of this machine. Try --host 127.0.0.1, or 0.0.0.0 for all of them.`;
    default:
      return `Cannot listen on ${host}, port ${port}: ${message}`;
  }
}

function handleSignals(server: Server): void {
  const { log } = server.service;
  let stopTime: number | undefined;
  const stop = async (signal: string): Promise<void> => {
    if (stopTime !== undefined) {
      // npm passes on the signal that the terminal has just sent to both, and that is no second wish.
      if (signal === 'SIGINT' && performance.now() - stopTime > 200) process.exit(1);
      return;
    }
    stopTime = performance.now();
    log.info(`${signal}: finishing the requests that are under way`);
    const isComplete = await server.drain();
    if (isComplete) log.info('Stopped');
    else log.warn('Stopped, and cut off the requests that outlasted timeouts.drain');
    const { flushLog } = await import('../server/logger.js');
    await flushLog(log);
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  // On a terminal, SIGHUP means that the window has closed.
  if (!process.stdout.isTTY) process.on('SIGHUP', () => server.reload());
}
