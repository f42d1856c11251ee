import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServeCommand } from '../support/processes.js';
import { makeSite, until } from '../support/server.js';
import { ask, type Question, type Reply } from './client.js';
import type { Trial } from './trial.js';

export const MIB = 1024 * 1024;
export const CAP_MIB = 1024;

/** The server sizes its defaults by what Node says of the container, so Node is made to say that it has the cap. */
const AS_IF_CAPPED = `--import=data:text/javascript,process.constrainedMemory=()=>${CAP_MIB * MIB}`;

export interface Served {
  url: string;
  root: string;
  ask(question: Question): Promise<Reply>;
  /** Replaces a file in one step. */
  edit(name: string, content: string): void;
  /** In MiB, as Linux counts it: now, or at its peak. */
  memory(which: 'VmRSS' | 'VmHWM'): number;
  /** Of all its threads so far. */
  cpuMs(): number;
  metrics(): Promise<string>;
  /** Stops the server, which must have kept under the cap, had no fault of its own, and have no work left. */
  finish(): Promise<void>;
}

/** `settings` has the keys of the YAML file. The `warm` paths are asked once, so that compiling is not timed. */
export async function serve(trial: Trial, files: object, settings: object, warm: string[]): Promise<Served> {
  const configuration = { workers: 2, saxon: { cacheDirectory: '../compiled' }, ...settings };
  const root: string = makeSite(trial, { ...files, 'applyxslt.yaml': JSON.stringify(configuration) });
  const { url, pid, stop, output } = await startServeCommand(
    trial,
    [root, '--config', join(root, 'applyxslt.yaml')],
    { NODE_OPTIONS: AS_IF_CAPPED },
  );
  const served: Served = {
    url,
    root,
    ask: (question) => ask(url, question),
    edit(name, content) {
      writeFileSync(join(root, '.edit'), content);
      renameSync(join(root, '.edit'), join(root, name));
    },
    memory(which) {
      const status = readFileSync(`/proc/${pid}/status`, 'utf8');
      return Math.round(Number(new RegExp(`${which}:\\s*(\\d+)`).exec(status)?.[1]) / 1024);
    },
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
      const peak = served.memory('VmHWM');
      console.log(`peak memory: ${peak} MiB`);
      trial.expect(peak < CAP_MIB, `memory reached ${peak} MiB, past the cap of ${CAP_MIB}`);
      const code = await stop();
      trial.expect(code === 0, `the server exited with ${code}: ${output().slice(-2000)}`);
    },
  };
  await until(async () => (await ask(url, { path: '/readyz' })).outcome === '200', 240);
  for (const path of warm) await Promise.all([1, 2].map((n) => ask(url, { path: `${path}&id=warm${n}` })));
  return served;
}
