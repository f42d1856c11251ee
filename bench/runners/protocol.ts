// A runner is a process that holds one processor, and answers each line of tab-separated fields with one line:
//
//   load STYLESHEET SOURCE RESULT   compiles, transforms twice and saves the second result   ok
//   transform SECONDS               repeats the transformation, at least once                ok COUNT SECONDS
//   compile SECONDS STYLESHEET      repeats the compilation, at least once                   ok COUNT SECONDS
//
// If `load` has schemas as further fields, the work is a validation, and its result lists the rules that fire.
// A failure is answered with `error MESSAGE`. Protocol.java does the same for the JVM, and after SECONDS adds
// the seconds that its JIT compilers worked meanwhile.

import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

/** The result's memory may be reused by the next call. */
export type Transform = (source: Buffer, uri: string) => Uint8Array | Promise<Uint8Array>;

async function repeat(seconds: string, work: () => unknown): Promise<number[]> {
  const start = performance.now();
  let count = 0;
  let elapsed;
  do {
    const outcome = work();
    if (outcome instanceof Promise) await outcome;
    count++;
    elapsed = (performance.now() - start) / 1000;
  } while (elapsed < Number(seconds));
  return [count, elapsed];
}

export async function serveCommands(
  compile: (stylesheet: string, schemas: string[]) => Promise<Transform>,
): Promise<void> {
  let transformLoaded: () => ReturnType<Transform>;
  const commands: Record<string, (...fields: string[]) => Promise<number[]>> = {
    async load(stylesheet, source, result, ...schemas) {
      const transform = await compile(stylesheet, schemas);
      const [bytes, uri] = [readFileSync(source), pathToFileURL(source).href];
      transformLoaded = () => transform(bytes, uri);
      await transformLoaded();
      writeFileSync(result, await transformLoaded());
      return [];
    },
    transform: (seconds) => repeat(seconds, transformLoaded),
    compile: (seconds, stylesheet) => repeat(seconds, () => compile(stylesheet, [])),
  };
  for await (const line of createInterface({ input: process.stdin })) {
    const [command, ...fields] = line.split('\t');
    try {
      console.log(['ok', ...(await commands[command](...fields))].join('\t'));
    } catch (error) {
      console.log(`error\t${String(error).replace(/\s+/g, ' ')}`);
    }
  }
}
