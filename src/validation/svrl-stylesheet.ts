// A stylesheet that writes SVRL, which is how many rule sets are published.

import type { CompiledStylesheet } from '../engines/engine.js';
import { loadStylesheet } from '../engines/index.js';
import { listsFiredRules } from './report.js';
import { readSvrl, svrlOutputOf } from './svrl.js';
import { schemaFault, type Validator } from './validator.js';

export async function loadSvrlStylesheet(program: string): Promise<Validator> {
  const compiled = JSON.parse(program) as CompiledStylesheet;
  const stylesheet = await loadStylesheet(compiled);
  const isSilenceTelling = listsFiredRules(compiled);
  const file = compiled.uri;
  return {
    isGrammar: false,
    check(source, observations, options) {
      const output = svrlOutputOf(stylesheet.runToTree({ ...options, source }).root);
      if (output === undefined)
        throw schemaFault(
          { file },
          'This stylesheet is no schema: its result is not svrl:schematron-output.',
        );

      const hasFired = readSvrl(output, observations);
      if (isSilenceTelling && !hasFired) observations.noteNoRuleFired();
    },
  };
}
