// Many validations as fast as the server takes them. Every verdict is checked, and memory must stay flat.

import { judgeMemory } from './endurance.js';
import { serve } from './served.js';
import { documentOf, files, SCHEMAS } from './site.js';
import type { Trial } from './trial.js';

const VALIDATIONS = 100_000;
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

export async function validation(trial: Trial): Promise<void> {
  const served = await serve(trial, files, { logLevel: 'warn' }, []);
  const memory: number[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    for (let serial; (serial = next++) < VALIDATIONS;) {
      const [body, expected] = questionOf(serial);
      const path = `/transform?${SCHEMAS}&xslt.report=${FORMATS[serial % FORMATS.length]}`;
      const { outcome, text } = await served.ask({ path, body });
      trial.expect(outcome === '200' && expected.test(text), `${outcome} for ${body}: ${text.slice(-300)}`);
      if (serial % (VALIDATIONS / SAMPLES) === 0) memory.push(served.memory('now'));
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, work));
  judgeMemory(trial, memory);
  await served.finish();
}
