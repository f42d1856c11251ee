// The programs that the benchmark starts, and what Linux tells of them.

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { userEnvironment } from '../test/support/processes.js';

const env: NodeJS.ProcessEnv = { ...userEnvironment(), PATH: `${process.env.PATH}${delimiter}/usr/sbin` };
// Node would read these certificates at every start, which takes longer than the start itself.
delete env.NODE_EXTRA_CA_CERTS;
const running = new Set<ChildProcessWithoutNullStreams>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** What a short command prints, or nothing if it is not installed. */
export function outputOf(command: string, ...args: string[]): string | undefined {
  const { error, stdout, stderr } = spawnSync(command, args, { env, encoding: 'utf8' });
  return error ? undefined : stdout + stderr;
}

export class Program {
  readonly child: ChildProcessWithoutNullStreams;
  readonly closed: Promise<number | null>;
  /** The end of its standard error. */
  complaint = '';

  constructor([command, ...args]: string[], variables: Record<string, string> = {}) {
    this.child = spawn(command, args, { env: { ...env, ...variables } });
    running.add(this.child);
    const note = (text: unknown): string => (this.complaint = (this.complaint + text).slice(-1000));
    this.child.on('error', note);
    this.child.stdin.on('error', note);
    this.child.stderr.on('data', note);
    this.closed = new Promise((resolve) => this.child.on('close', resolve));
    void this.closed.then(() => running.delete(this.child));
  }

  get isRunning(): boolean {
    return running.has(this.child);
  }

  failure(): Error {
    return new Error(`${this.child.spawnfile} failed: ${this.complaint.trim()}`);
  }

  /** All that it prints, once it has ended well. */
  async output(): Promise<Buffer> {
    const chunks = await this.child.stdout.toArray();
    if ((await this.closed) !== 0) throw this.failure();
    return Buffer.concat(chunks);
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.closed;
  }

  /** The seconds of CPU, user and system, that all its threads use during `work`. */
  async cpuDuring(work: () => Promise<unknown>): Promise<number> {
    return (await this.threadsDuring(work)).all;
  }

  /** As `cpuDuring`, and also that of its main thread alone. */
  async threadsDuring(work: () => Promise<unknown>): Promise<{ all: number; main: number }> {
    const before = this.threadTimes();
    await work();
    const used = { all: 0, main: 0 };
    for (const [thread, time] of this.threadTimes()) {
      const seconds = (time - (before.get(thread) ?? 0)) / 1e9;
      used.all += seconds;
      if (thread === `${this.child.pid}`) used.main = seconds;
    }
    return used;
  }

  /** Resident bytes: now, or at their highest. */
  memory(field: 'VmRSS' | 'VmHWM'): number {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) * 1024;
  }

  /** schedstat counts nanoseconds, where stat counts hundredths of a second. */
  private threadTimes(): Map<string, number> {
    const folder = `/proc/${this.child.pid}/task`;
    const times = new Map<string, number>();
    for (const thread of readdirSync(folder)) {
      try {
        times.set(thread, parseInt(readFileSync(`${folder}/${thread}/schedstat`, 'utf8')));
      } catch {
        // The thread has just ended.
      }
    }
    if (times.size === 0) throw new Error('This kernel has no /proc/PID/schedstat to read CPU time from.');
    return times;
  }
}

/** The whole life of a process. */
export async function secondsFor(command: string[]): Promise<number> {
  const start = performance.now();
  await new Program(command).output();
  return (performance.now() - start) / 1000;
}
