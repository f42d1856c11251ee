// Load from wrk, over keep-alive connections.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, Program } from '../processes.js';

export interface Traffic {
  connections: number;
  /** So many take turns: the given one, and those with the next numbers in place of its folder /0/. */
  urls: number;
  headers?: Record<string, string>;
}

export const BUSY_URL: Traffic = { connections: 16, urls: 1 };

export function missingForLoad(): string | undefined {
  if (!existsSync('/proc/self')) return "Linux's /proc";
  return outputOf('wrk', '--version') === undefined ? 'wrk' : undefined;
}

async function wrk(connections: number, seconds: number, ...args: string[]): Promise<string> {
  const command = ['wrk', '-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '60s', ...args];
  return String(await new Program(command).output());
}

export async function sendRequests(
  url: string,
  count: number,
  bodyBytes: number,
  { connections, urls, headers = {} }: Traffic,
): Promise<void> {
  const script = join(import.meta.dirname, 'counted.lua');
  const output = await wrk(
    Math.min(count, connections),
    60,
    ...Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
    '-s',
    script,
    url,
    '--',
    `${count}`,
    `${bodyBytes}`,
    `${urls}`,
  );
  if (output.includes('complete')) return;
  throw new Error(`not all of ${count} requests were answered within a minute`);
}

/** Without a script, which would slow wrk down. It runs for whole seconds only. */
async function plainRun(url: string, connections: number, seconds: number): Promise<string> {
  const output = await wrk(connections, Math.ceil(seconds), '--latency', url);
  const fault = /(Non-2xx|Socket errors).*/.exec(output);
  if (fault) throw new Error(`under load: ${fault[0]}`);
  return output;
}

export async function requestsPerSecond(url: string, seconds: number): Promise<number> {
  const output = await plainRun(url, BUSY_URL.connections, seconds);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
}

/** The seconds within which 99% of the requests are answered, while each connection asks again at once. */
export async function tailLatency(url: string, { connections }: Traffic, seconds: number): Promise<number> {
  const [, number, unit] =
    /^ +99%\s+([\d.]+)(us|ms|s)/m.exec(await plainRun(url, connections, seconds)) ?? [];
  return Number(number) * ({ us: 1e-6, ms: 1e-3 }[unit] ?? 1);
}
