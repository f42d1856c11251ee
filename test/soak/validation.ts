// Many validations as fast as the server takes them. Every verdict is checked, and memory must stay flat.

import { judgeMemory } from './endurance.js';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve, type Served } from './served.js';
import { documentOf, files, SCENARIOS, SCHEMAS } from './site.js';
import type { Trial } from './trial.js';

const VALIDATIONS = 100_000;
const CHECKS = 20_000;
const SAMPLES = 200;
const CONNECTIONS = 16;
const FORMATS = ['json', 'svrl', 'html'];

/**
 * A valid document, one that breaks the grammar, and one that breaks a rule. Only values are new each time: new
 * names would fill the bounded pool of names for the whole run, so `endurance` sends those.
 */
function questionOf(serial: number): [body: string, expected: RegExp] {
  const id = `r${serial}`;
  if (serial % 10 === 1) return [documentOf(`${id}!`, 20), new RegExp(`${id}!.* not a valid xs:`)];
  if (serial % 10 === 2) return [documentOf(`x${serial}`, 20), new RegExp(`x${serial} is no request`)];
  return [documentOf(id, 20), /"valid":true| is valid<|^(?![^]*failed-assert)<\?xml/];
}

/** Calls `send` with each serial number, over several connections. */
async function underLoad(
  trial: Trial,
  served: Served,
  count: number,
  send: (serial: number) => Promise<void>,
): Promise<void> {
  const memory: number[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    for (let serial; (serial = next++) < count;) {
      await send(serial);
      if (serial % (count / SAMPLES) === 0) memory.push(served.memory('now'));
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, work));
  judgeMemory(trial, memory);
  await served.finish();
}

export async function validation(trial: Trial): Promise<void> {
  const served = await serve(trial, files, { logLevel: 'warn' }, []);
  await underLoad(trial, served, VALIDATIONS, async (serial) => {
    const [body, expected] = questionOf(serial);
    const path = `/transform?${SCHEMAS}&xslt.report=${FORMATS[serial % FORMATS.length]}`;
    const { outcome, text } = await served.ask({ path, body });
    trial.expect(outcome === '200' && expected.test(text), `${outcome} for ${body}: ${text.slice(-300)}`);
  });
}

/** Every document must be accepted. One in ten is cut short, and must then get a 422. */
export async function scenarios(trial: Trial): Promise<void> {
  const { scenarios = SCENARIOS, documents: folder } = trial.options;
  const names = folder === undefined ? [] : readdirSync(folder).filter((name) => name.endsWith('.xml'));
  const documents =
    folder === undefined ? ['<list><n>1</n></list>'] : names.map((name) => readFileSync(join(folder, name)));
  const served = await serve(trial, files, { logLevel: 'warn', scenarios }, []);
  await underLoad(trial, served, CHECKS, async (serial) => {
    const document = documents[serial % documents.length];
    const [body, status] =
      serial % 10 === 1 ? [document.slice(0, document.length / 2), '422'] : [document, '200'];
    const { outcome, text } = await served.ask({ path: `/r${serial}.xml`, body });
    trial.expect(
      outcome.startsWith(status) && text.includes(`>r${serial}.xml<`),
      `${outcome} for ${serial}: ${text.slice(0, 300)}`,
    );
  });
}
