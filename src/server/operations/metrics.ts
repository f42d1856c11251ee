// Prometheus metrics. Counting is on every request's path, so it is a few additions to numbers that were laid out
// beforehand, and text is made only for a scrape. No label takes its value from a request.

import type { ErrorCode } from '../../errors.js';
import type { RequestRecord, RestartCause, Statistics, Timings } from '../../transform/request.js';

/** What answered. It labels metrics, so there are few. */
export type HandlerName = 'transform' | 'own-url' | 'file' | 'proxy' | 'scenarios' | 'upload' | 'other';

export const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

const BUCKET_SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
const BUCKET_MILLISECONDS = [...BUCKET_SECONDS.map((seconds) => seconds * 1000), Infinity];

/** A suffix for the metric's name, its labels, and its value. */
type Sample = [suffix: string, labels: Record<string, string | number>, value: number];

class Histogram {
  private readonly counts = new Float64Array(BUCKET_MILLISECONDS.length);
  private sum = 0;

  observe(milliseconds: number): void {
    let bucket = 0;
    while (milliseconds > BUCKET_MILLISECONDS[bucket]) bucket++;
    this.counts[bucket]++;
    this.sum += milliseconds;
  }

  samples(labels: Sample[1]): Sample[] {
    let count = 0;
    const buckets = [...this.counts].map((inBucket, index): Sample => {
      count += inBucket;
      return ['_bucket', { ...labels, le: BUCKET_SECONDS[index] ?? '+Inf' }, count];
    });
    return [...buckets, ['_sum', labels, this.sum / 1000], ['_count', labels, count]];
  }
}

class Tally<Key extends string | number> extends Map<Key, number> {
  add(key: Key): void {
    this.set(key, (this.get(key) ?? 0) + 1);
  }

  samples(label: string, others: Sample[1] = {}): Sample[] {
    return [...this].map(([key, count]) => ['', { ...others, [label]: key }, count]);
  }
}

function family(name: string, type: string, help: string, samples: Sample[] | number): string {
  const list: Sample[] = typeof samples === 'number' ? [['', {}, samples]] : samples;
  const lines = list.map(([suffix, labels, value]) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${text}"`);
    return `${name}${suffix}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${value}\n`;
  });
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

export class Metrics {
  private readonly requests = new Map<HandlerName, { statuses: Tally<number>; durations: Histogram }>();
  private readonly phases: Record<keyof Timings, Histogram> = {
    read: new Histogram(),
    compile: new Histogram(),
    queue: new Histogram(),
    parse: new Histogram(),
    transform: new Histogram(),
  };
  private readonly errors = new Tally<ErrorCode>();
  private readonly restarts = new Tally<RestartCause>([
    ['timeout', 0],
    ['cancelled', 0],
    ['memory', 0],
    ['crash', 0],
  ]);
  private readonly reloads = new Tally<'applied' | 'refused'>([
    ['applied', 0],
    ['refused', 0],
  ]);

  private readonly validations = new Tally<'valid' | 'invalid'>([
    ['valid', 0],
    ['invalid', 0],
  ]);

  countRequest(handler: HandlerName, status: number, milliseconds: number, record?: RequestRecord): void {
    let series = this.requests.get(handler);
    if (series === undefined) {
      series = { statuses: new Tally(), durations: new Histogram() };
      this.requests.set(handler, series);
    }
    series.statuses.add(status);
    series.durations.observe(milliseconds);

    const verdict = record?.validation?.verdict;
    if (verdict !== undefined) this.validations.add(verdict.valid ? 'valid' : 'invalid');

    const timings = record?.timings;
    for (const phase in timings)
      this.phases[phase as keyof Timings].observe(timings[phase as keyof Timings] ?? 0);
  }

  countError(code: ErrorCode): void {
    this.errors.add(code);
  }

  countRestart(cause: RestartCause): void {
    this.restarts.add(cause);
  }

  countReload(outcome: 'applied' | 'refused'): void {
    this.reloads.add(outcome);
  }

  /** In the text exposition format. */
  render({ workers, busyWorkers, queued, queuedBytes, caches }: Statistics): string {
    const requests = [...this.requests];
    const statuses = requests.flatMap(([handler, series]) => series.statuses.samples('status', { handler }));
    const durations = requests.flatMap(([handler, series]) => series.durations.samples({ handler }));
    const phases = Object.entries(this.phases).flatMap(([phase, histogram]) => histogram.samples({ phase }));
    const byCache = (figure: 'hits' | 'misses' | 'bytes'): Sample[] =>
      Object.entries(caches).map(([cache, figures]) => ['', { cache }, figures[figure]]);
    const { user, system } = process.cpuUsage();
    return [
      family('applyxslt_requests_total', 'counter', 'Requests answered.', statuses),
      family('applyxslt_request_duration_seconds', 'histogram', 'Time until the last byte.', durations),
      family(
        'applyxslt_phase_duration_seconds',
        'histogram',
        'Time in each phase of a transformation.',
        phases,
      ),
      family(
        'applyxslt_errors_total',
        'counter',
        'Failures, hidden ones included.',
        this.errors.samples('code'),
      ),
      family(
        'applyxslt_validations_total',
        'counter',
        'Documents validated.',
        this.validations.samples('result'),
      ),
      family('applyxslt_cache_hits_total', 'counter', 'Look-ups that a cache answered.', byCache('hits')),
      family('applyxslt_cache_misses_total', 'counter', 'Look-ups that it did not.', byCache('misses')),
      family('applyxslt_cache_bytes', 'gauge', 'Bytes that a cache holds.', byCache('bytes')),
      family('applyxslt_queue_length', 'gauge', 'Transformations that wait for a worker.', queued),
      family('applyxslt_queue_bytes', 'gauge', 'Bytes of source that they hold.', queuedBytes),
      family('applyxslt_workers', 'gauge', 'Worker threads.', workers),
      family('applyxslt_workers_busy', 'gauge', 'Worker threads that have work.', busyWorkers),
      family(
        'applyxslt_worker_restarts_total',
        'counter',
        'Workers replaced.',
        this.restarts.samples('cause'),
      ),
      family(
        'applyxslt_reloads_total',
        'counter',
        'Reloads of media or routes.',
        this.reloads.samples('outcome'),
      ),
      family('process_cpu_seconds_total', 'counter', 'User and system CPU time.', (user + system) / 1e6),
      family('process_resident_memory_bytes', 'gauge', 'Resident memory.', process.memoryUsage.rss()),
      family('process_start_time_seconds', 'gauge', 'Start, in Unix time.', performance.timeOrigin / 1000),
    ].join('');
  }
}
