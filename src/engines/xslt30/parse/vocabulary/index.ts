// Every element of XSLT 3.0, with its attributes and its content (Appendix D). The model's types come from here.

import type { ElementRule } from './common.js';
import { declarations, modules } from './declarations.js';
import { instructions, parts } from './instructions.js';

export { declarations, type ElementRule, instructions, parts };

export type Vocabulary = typeof modules & typeof declarations & typeof instructions & typeof parts;

export const elementRules: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries({ ...modules, ...declarations, ...instructions, ...parts }),
);
