import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { BUSY_URL } from '../contenders/load.js';
import { OurServer } from '../contenders/servers.js';
import type { Findings } from '../report/findings.js';
import { duration, ratio, size } from '../report/numbers.js';
import { type Case, workload } from '../site.js';
import { verify } from '../verify.js';
import { orders } from '../workloads/documents.js';
import type { Section } from './section.js';

const MEGABYTES = [10, 100];
const REQUESTS = 3;

interface Download {
  body: Buffer;
  /** In seconds from the request. */
  firstByte: number;
  lastByte: number;
}

interface Measurement extends Omit<Download, 'body'> {
  sourceBytes: number;
  idle: number;
  peak: number;
}

async function download(url: string): Promise<Download> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const [response] = (await once(get(url, { agent: false }), 'response')) as [IncomingMessage];
  const chunks: Buffer[] = [];
  let firstByte: number | undefined;
  response.on('data', (chunk: Buffer) => {
    firstByte ??= elapsed();
    chunks.push(chunk);
  });
  await once(response, 'end');
  const lastByte = elapsed();
  const body = Buffer.concat(chunks);
  if (response.statusCode !== 200) throw new Error(`status ${response.statusCode}: ${body}`);
  return { body, firstByte: firstByte ?? lastByte, lastByte };
}

/** In a new process, since the peak of memory is that of its whole life. */
async function measureOn(server: OurServer, benchCase: Case, findings: Findings): Promise<Measurement> {
  try {
    await server.load(workload('large-warming', orders(200_000), 'large'));
    await server.time(1);
    const idle = server.program!.memory('VmRSS');
    const url = await server.prepare(benchCase);
    const downloads: Download[] = [];
    while (downloads.length < REQUESTS) downloads.push(await download(url));
    const peak = server.program!.memory('VmHWM');
    const [{ body, firstByte, lastByte }] = downloads.sort((a, b) => a.lastByte - b.lastByte);
    await verify(benchCase, body, {}, findings);
    return { sourceBytes: benchCase.sourceBytes, firstByte, lastByte, idle, peak };
  } finally {
    await server.stop();
  }
}

export const scale: Section = {
  title: 'From 10 MB to 100 MB of source, over HTTP',
  usesServer: true,
  async measure({ isChosen, findings }) {
    if (!isChosen('large')) return;
    const server = new OurServer(BUSY_URL, ['--no-cache']);
    const measurements: Measurement[] = [];
    for (const megabytes of MEGABYTES) {
      const benchCase = workload(`large-${megabytes}`, orders(megabytes * 1e6), 'large');
      try {
        measurements.push(await measureOn(server, benchCase, findings));
      } catch (error) {
        return findings.failed(server, benchCase.name, error);
      }
    }
    findings.table(
      ['Source', 'First byte', 'Last byte', 'Memory before', 'Peak memory', 'Peak ÷ source', 'Rise ÷ source'],
      measurements.map(({ sourceBytes, firstByte, lastByte, idle, peak }) => [
        size(sourceBytes),
        ...[firstByte, lastByte].map(duration),
        ...[idle, peak].map(size),
        ...[peak, peak - idle].map((bytes) => ratio(bytes / sourceBytes)),
      ]),
    );
    const [small, large] = measurements;
    findings.target('Growth of time, 10 to 100 MB', large.lastByte / small.lastByte, { atMost: 12 });
    findings.target('Growth of peak memory, 10 to 100 MB', large.peak / small.peak, { atMost: 12 });
    findings.target('Peak memory ÷ source, at 100 MB', large.peak / large.sourceBytes, { atMost: 8 });
    findings.target('First byte ÷ last byte, at 100 MB', large.firstByte / large.lastByte, { atMost: 0.5 });
  },
};
