// Apache FOP as Debian installs it, in one JVM that stays up.

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { projectRoot } from '../processes.js';

const JARS =
  `fop commons-io serializer xalan2 xml-apis batik-all commons-logging xercesImpl xmlgraphics-commons
  xml-apis-ext fontbox2`.split(/\s+/);
const CLASS_PATH = ['/usr/share/fop/fop-hyph.jar', ...JARS.map((name) => `/usr/share/java/${name}.jar`)];
/** FOP never ends on some input. */
const PATIENCE_MS = 60_000;

/** What is needed and not installed. */
export function missingForFop(): string | undefined {
  if (!existsSync('/usr/share/java/fop.jar')) return 'fop';
  return ['javac', 'pdftotext', 'qpdf'].find((command) => spawnSync(command, ['-v']).error !== undefined);
}

export class Fop {
  /** What the JVM had used when it last made a PDF. */
  cpuSeconds = 0;
  private running: { child: ChildProcessWithoutNullStreams; answers: AsyncIterator<string> } | undefined;
  private readonly folder = mkdtempSync(join(tmpdir(), 'fop-'));

  /** Without `isTimed`, the JVM spends less on compiling. */
  constructor(private readonly isTimed = false) {}

  /** Throws if FOP refuses it. `base` is the folder of its images, and `configuration` is a fop.xconf. */
  async format(fo: string, base = this.folder, configuration = ''): Promise<Buffer> {
    const { child, answers } = (this.running ??= this.start());
    const [source, result] = ['source.fo', 'result.pdf'].map((name) => join(this.folder, name));
    writeFileSync(source, fo);
    child.stdin.write(`${[source, result, configuration, base].join('\t')}\n`);

    const waiting = new AbortController();
    const answer = await Promise.race([answers.next(), setTimeout(PATIENCE_MS, undefined, waiting)]);
    waiting.abort();
    if (answer === undefined || answer.done === true) {
      this.halt();
      throw new Error('FOP gave no answer.');
    }
    const [status, detail] = answer.value.split('\t');
    if (status !== 'ok') throw new Error(detail);
    this.cpuSeconds = Number(detail) / 1000;
    return readFileSync(result);
  }

  stop(): void {
    this.halt();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private start(): NonNullable<Fop['running']> {
    const flags = this.isTimed ? ['-XX:+UseParallelGC'] : ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];
    const program = join(projectRoot, 'test/support/fop/Fop.java');
    const child = spawn('java', [
      ...flags,
      '-Djava.awt.headless=true',
      '-cp',
      CLASS_PATH.join(delimiter),
      program,
    ]);
    child.stderr.resume();
    child.stdin.on('error', () => {});
    process.once('exit', () => child.kill('SIGKILL'));
    return { child, answers: createInterface(child.stdout)[Symbol.asyncIterator]() };
  }

  private halt(): void {
    this.running?.child.kill('SIGKILL');
    this.running = undefined;
  }
}
