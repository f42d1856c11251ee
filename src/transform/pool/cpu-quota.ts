import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';

function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** NaN or negative where there is no quota. */
function ratio(quotaAndPeriod: string): number {
  const [quota, period] = quotaAndPeriod.trim().split(/\s+/).map(Number);
  return quota / period;
}

/** The cores that this process may use. Node 20 counts those of the host, even in a container with a quota. */
export function usableCores(filesystemRoot = '/'): number {
  const read = (...path: string[]): string => readText(join(filesystemRoot, ...path));
  const version1 = ['quota', 'period'].map((name) => read(`sys/fs/cgroup/cpu/cpu.cfs_${name}_us`));
  const quotas = [ratio(version1.join(' '))];
  // In version 2 of cgroups, the quota of every ancestor applies too.
  for (let group = /^0::(\/.*)$/m.exec(read('proc/self/cgroup'))?.[1] ?? '/'; ; group = dirname(group)) {
    quotas.push(ratio(read('sys/fs/cgroup', group, 'cpu.max')));
    if (group === dirname(group)) break;
  }
  return Math.min(availableParallelism(), ...quotas.filter((cores) => cores > 0).map(Math.ceil));
}
