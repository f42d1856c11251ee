// Processors without HTTP, each in a runner (../runners/protocol.ts).

import { existsSync, readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Clock, Options, PeerName } from '../options.js';
import { outputOf, Program } from '../processes.js';
import { type Case, site } from '../site.js';
import { BASELINE, type Contender, OURS } from './contender.js';

export const SAXON_JAR = process.env.SAXON_JAR ?? '/usr/share/java/Saxon-HE.jar';

const RUNNERS = join(import.meta.dirname, '../runners');
const NODE_WARMING = { first: 1, each: 0.3 };
const JVM_WARMING = { first: 8, each: 1 };
const BUSY_JIT_SHARE = 0.2;

export function nodeCommand(runner: string, folder = RUNNERS): string[] {
  // The server's workers have a deep stack too. This one fits the usual 8 MB of a main thread.
  return [
    process.execPath,
    '--stack-size=7000',
    '--import',
    import.meta.resolve('tsx'),
    join(folder, runner),
  ];
}

export interface JavaRunner {
  /** A class in ../runners that extends Protocol. */
  main: string;
  args: string[];
  jars?: string[];
  hasFixedHeap?: boolean;
}

/** It compiles the runner, so it is called only when that is about to start. */
export function javaCommand({ main, args, jars = [SAXON_JAR], hasFixedHeap = true }: JavaRunner): string[] {
  const classes = join(site, '.classes');
  const classPath = [classes, ...jars].join(delimiter);
  if (!existsSync(join(classes, `${main}.class`)))
    execFileSync('javac', [
      '-nowarn',
      '-cp',
      classPath,
      '-sourcepath',
      RUNNERS,
      '-d',
      classes,
      join(RUNNERS, `${main}.java`),
    ]);

  // The collector with the best throughput, and no limits on the size of a stylesheet's expressions.
  const limits = ['ExprGrp', 'ExprOp', 'TotalOp'].map((name) => `-Djdk.xml.xpath${name}Limit=0`);
  // A heap that is still being paged in makes the JVM several times slower, long after its code is hot.
  const heap = hasFixedHeap ? ['-Xms768m', '-Xmx768m', '-XX:+AlwaysPreTouch'] : ['-Xms16m'];
  const flags = ['-XX:+UseParallelGC', ...heap, '-Xss64m', ...limits];
  return ['java', ...flags, '-cp', classPath, main, ...args];
}

export class Runner implements Contender {
  isOptimizing = false;
  private running?: { program: Program; answers: AsyncIterator<string> };

  constructor(
    readonly name: string,
    private readonly command: string[] | (() => string[]),
    private readonly clock: Clock,
    public warming: Contender['warming'],
    readonly peer?: PeerName,
    readonly missing?: string,
  ) {}

  async load({ stylesheet, source, schemas = [] }: Case): Promise<Buffer> {
    const result = join(site, 'result');
    await this.ask('load', stylesheet, source, result, ...schemas);
    return readFileSync(result);
  }

  async time(seconds: number): Promise<number> {
    if (this.clock === 'wall') return this.wallTimeOfOne('transform', seconds);
    // The period is CPU time too, so that a busy machine does not cut the warming short.
    let [count, used] = [0, 0];
    const work = async (): Promise<unknown> => (count += (await this.ask('transform', seconds - used))[0]);
    while (used < seconds * 0.9) used += await this.start().program.cpuDuring(work);
    return used / count;
  }

  /** Always by the wall, since a process's CPU would include its start. */
  timeCompiling(stylesheet: string, seconds: number): Promise<number> {
    return this.wallTimeOfOne('compile', seconds, stylesheet);
  }

  peakMemory(): number {
    return this.start().program.memory('VmHWM');
  }

  async stop(): Promise<void> {
    await this.running?.program.stop();
  }

  private async wallTimeOfOne(...fields: (string | number)[]): Promise<number> {
    const [count, elapsed] = await this.ask(...fields);
    return elapsed / count;
  }

  private start(): NonNullable<Runner['running']> {
    if (this.running?.program.isRunning) return this.running;
    const program = new Program(typeof this.command === 'function' ? this.command() : this.command);
    const answers = createInterface({ input: program.child.stdout })[Symbol.asyncIterator]();
    return (this.running = { program, answers });
  }

  private async ask(...fields: (string | number)[]): Promise<number[]> {
    const { program, answers } = this.start();
    program.child.stdin.write(`${fields.join('\t')}\n`);
    const { done, value } = await answers.next();
    if (done) throw await program.closed.then(() => program.failure());
    const [status, ...values] = value.split('\t');
    if (status !== 'ok') throw new Error(values[0] ?? value);
    const [count, elapsed, jitSeconds = 0] = values.map(Number);
    this.isOptimizing = jitSeconds > elapsed * BUSY_JIT_SHARE;
    return [count, elapsed];
  }
}

const jaxp = (peer: PeerName, hasFixedHeap?: boolean) => (): string[] =>
  javaCommand({ main: 'Runner', args: [peer], hasFixedHeap });

const missingJdk = (): string | undefined => (outputOf('javac', '-version') ? undefined : 'a JDK');

export const ourEngine = (clock: Clock): Runner =>
  new Runner(OURS, nodeCommand('applyxslt.ts'), clock, NODE_WARMING);

/** Its programs are larger, and so take as long to warm as the JVM's do. */
export const ourLaterEngine = (clock: Clock): Runner =>
  new Runner(OURS, [...nodeCommand('applyxslt.ts'), 'xslt30'], clock, {
    ...NODE_WARMING,
    each: JVM_WARMING.each,
  });

/** The same engine in another checkout, if there is one, run by that checkout's own runner. */
export function baselineOf(ours: Runner, engine: 'xslt1' | 'xslt30', { baseline, clock }: Options): Runner[] {
  if (baseline === undefined) return [];
  const command = [...nodeCommand('applyxslt.ts', join(baseline, 'bench/runners')), engine];
  return [new Runner(BASELINE, command, clock, ours.warming, 'baseline')];
}

export const ourValidator = (clock: Clock): Runner =>
  new Runner(OURS, nodeCommand('validator.ts'), clock, NODE_WARMING);

export const saxonJs = (clock: Clock): Runner =>
  new Runner('SaxonJS', nodeCommand('saxonjs.ts'), clock, { first: 3, each: 0.3 }, 'saxonjs');

export const xsltc = (clock: Clock): Runner =>
  new Runner('XSLTC', jaxp('xsltc'), clock, JVM_WARMING, 'xsltc', missingJdk());

export const xerces = (clock: Clock): Runner =>
  new Runner('Xerces', jaxp('xerces'), clock, JVM_WARMING, 'xerces', missingJdk());

export function saxonHe(clock: Clock, hasFixedHeap = true): Runner {
  const missing = missingJdk() ?? (existsSync(SAXON_JAR) ? undefined : SAXON_JAR);
  return new Runner('Saxon-HE', jaxp('saxon-he', hasFixedHeap), clock, JVM_WARMING, 'saxon-he', missing);
}

export const ourScenarios = (clock: Clock): Runner =>
  new Runner(OURS, nodeCommand('scenarios.ts'), clock, JVM_WARMING);

export function scenariosOnJvm(clock: Clock): Runner {
  const command = (): string[] =>
    javaCommand({ main: 'ScenarioRunner', args: [join(RUNNERS, 'report-input.xsl')] });
  return new Runner('Saxon-HE', command, clock, JVM_WARMING, 'saxon-he', saxonHe(clock).missing);
}
