// Asks the JDK's Xerces about many documents, in one JVM.

import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export interface Question {
  /** Their URLs. */
  schemas: string[];
  uri: string;
  bytes: Buffer;
}

export interface Answer {
  /** `refused` is about the schemas. */
  verdict: 'valid' | 'invalid' | 'refused';
  /** Of the first error. */
  line?: number;
  rule?: string;
  message?: string;
}

const PROGRAM = resolve('test/conformance/xerces/Verdicts.java');
const JVM_OPTIONS = ['-Xmx256m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

/** `copies` gives the URL of a local file for each schema on the web. */
export function askXerces(questions: Iterable<Question>, copies = new Map<string, string>()): Answer[] {
  const folder = mkdtempSync(join(tmpdir(), 'applyxslt-xerces-'));
  const file = join(folder, 'questions');
  try {
    for (const [url, copy] of copies) appendFileSync(file, `copy\t${url}\t${copy}\n`);
    for (const { schemas, uri, bytes } of questions)
      appendFileSync(file, `${schemas.join(' ')}\t${uri}\t${bytes.toString('base64')}\n`);

    const output = execFileSync('java', [...JVM_OPTIONS, PROGRAM, file], {
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    return output
      .trimEnd()
      .split('\n')
      .map((answer) => {
        const [verdict, line, message] = answer.split('\t');
        if (verdict === 'valid') return { verdict };
        return {
          verdict: verdict as Answer['verdict'],
          line: Number(line),
          rule: message.split(':')[0],
          message,
        };
      });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
