import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServeCommand } from '../support/processes.js';
import { makeSite, until } from '../support/server.js';
import { ask, type Question, type Reply } from './client.js';
import { ROUTES } from './site.js';
import type { Trial } from './trial.js';

export const MIB = 1024 * 1024;
export const CAP_MIB = 1024;

/** The server sizes its defaults by what Node says of the container, so Node is made to say that it has the cap. */
const AS_IF_CAPPED = `--import=data:text/javascript,process.constrainedMemory=()=>${CAP_MIB * MIB}`;

const SAMPLE_MS = 20;

/** Empty once the process has ended. */
function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** In MiB. */
function statusOf(pid: number | string, field: string): number {
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readProc(`${pid}/status`))?.[1] ?? 0) / 1024;
}

/** As a container counts it: the pages of Node's own code, which the children share, count once. */
function memoryOf(pid: number): number {
  // Until it has started its own program, a child shows its parent's memory.
  const hasStarted = (child: string): boolean => readProc(`${child}/cmdline`).includes('relay.js');
  const children = readProc(`${pid}/task/${pid}/children`).split(' ').filter(hasStarted);
  return children.reduce((sum, child) => sum + statusOf(child, 'RssAnon'), statusOf(pid, 'VmRSS'));
}

export interface Served {
  url: string;
  root: string;
  ask(question: Question): Promise<Reply>;
  /** Replaces a file in one step. */
  edit(name: string, content: string): void;
  /** In MiB, of the server and its child processes: now, or at its peak. */
  memory(when: 'now' | 'peak'): number;
  /** Of all its threads so far. */
  cpuMs(): number;
  metrics(): Promise<string>;
  /** Stops the server, which must have kept under the cap, had no fault of its own, and have no work left. */
  finish(): Promise<void>;
}

/** `settings` has the keys of the YAML file. The `warm` paths are asked once, so that compiling is not timed. */
export async function serve(trial: Trial, files: object, settings: object, warm: string[]): Promise<Served> {
  const configuration = { workers: 2, routes: ROUTES, saxon: { cacheDirectory: '../compiled' }, ...settings };
  const root: string = makeSite(trial, { ...files, 'applyxslt.yaml': JSON.stringify(configuration) });
  const { url, pid, stop, output } = await startServeCommand(
    trial,
    [root, '--config', join(root, 'applyxslt.yaml')],
    { NODE_OPTIONS: AS_IF_CAPPED },
  );
  // Linux records the peak of each process, but not that of their sum.
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, memoryOf(pid))), SAMPLE_MS);
  trial.teardown(() => clearInterval(sampler));
  const served: Served = {
    url,
    root,
    ask: (question) => ask(url, question),
    edit(name, content) {
      writeFileSync(join(root, '.edit'), content);
      renameSync(join(root, '.edit'), join(root, name));
    },
    memory: (when) => Math.round(when === 'now' ? memoryOf(pid) : Math.max(peak, statusOf(pid, 'VmHWM'))),
    cpuMs() {
      const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
      return 10 * (Number(user) + Number(system));
    },
    metrics: async () => (await ask(url, { path: '/metrics' })).text,
    async finish() {
      const idle = /^applyxslt_(?:workers_busy|queue_length|queue_bytes) 0$/gm;
      await until(async () => (await served.metrics()).match(idle)?.length === 3, 10).catch(() =>
        trial.expect(false, 'work is left after the last answer'),
      );
      const fault = /^.*(?:cause="crash"|code="internal").* [1-9]\d*$/m.exec(await served.metrics());
      trial.expect(fault === null, `${fault?.[0]} ${/^.*"internal".*$/m.exec(output())?.[0]}`);
      const most = served.memory('peak');
      console.log(`peak memory: ${most} MiB`);
      trial.expect(most < CAP_MIB, `memory reached ${most} MiB, past the cap of ${CAP_MIB}`);
      const code = await stop();
      trial.expect(code === 0, `the server exited with ${code}: ${output().slice(-2000)}`);
    },
  };
  await until(async () => (await ask(url, { path: '/readyz' })).outcome === '200', 240);
  for (const path of warm) await Promise.all([1, 2].map((n) => ask(url, { path: `${path}&id=warm${n}` })));
  return served;
}
