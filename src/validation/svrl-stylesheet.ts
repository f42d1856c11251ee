// A stylesheet that writes SVRL, which is how many rule sets are published.

import type { Stylesheet } from '../engines/engine.js';
import { readSvrl } from './svrl.js';
import { schemaFault, type Validator } from './validator.js';

export function svrlValidator(uri: string, stylesheet: Stylesheet): Validator {
  return {
    isGrammar: false,
    check(source, observations, options) {
      if (readSvrl(stylesheet.runToTree({ ...options, source }).root, observations)) return;
      throw schemaFault(
        { file: uri },
        'This stylesheet is no schema: its result is not svrl:schematron-output.',
      );
    },
  };
}
