// Servers that run as child processes, on loopback.

import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

export const projectRoot = join(import.meta.dirname, '../..');

const START_TIME_LIMIT = 240_000;

/** A test, or whatever else cleans up as one does. */
export interface Owner {
  teardown(clean: () => unknown): void;
}

/** For a program that must be told its port beforehand. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Waits until the program listens on the port, and stops it when the test ends. */
export async function startListener(
  t: Owner,
  port: number,
  [command, ...args]: string[],
  options?: SpawnOptions,
) {
  // A group of its own, so that a signal also reaches what npm or a shell starts.
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await once(child, 'spawn');
  let isRunning = true;
  const closed = once(child, 'close').finally(() => (isRunning = false));

  /** Sends SIGTERM, and gives the exit code. */
  async function stop(): Promise<number | null> {
    if (isRunning) process.kill(-child.pid!, 'SIGTERM');
    return (await closed)[0];
  }
  t.teardown(stop);

  const deadline = Date.now() + START_TIME_LIMIT;
  while (!(await isListening(port))) {
    if (!isRunning || Date.now() > deadline)
      throw new Error(`${command} did not start to listen:\n${output}`);
    await delay(25);
  }
  return { url: `http://127.0.0.1:${port}`, port, pid: child.pid!, stop, output: () => output };
}

/** Runs the built `applyxslt serve`. */
export async function startServeCommand(t: Owner, args: string[], variables: Record<string, string> = {}) {
  const port = Number(variables.APPLYXSLT_PORT ?? (await freePort()));
  const command = [process.execPath, join(projectRoot, 'dist/cli/main.js'), 'serve', ...args];
  const env = { ...userEnvironment(), APPLYXSLT_PORT: String(port), ...variables };
  return startListener(t, port, command, { cwd: projectRoot, env });
}

/** Without what npm, tap or the developer's shell has set for this project. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const isOurs = /^(npm_(?!config_(registry|cafile|cache)$)|_?TAP|APPLYXSLT_|NODE_OPTIONS$|DATABASE_URL$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs.test(name)));
}
