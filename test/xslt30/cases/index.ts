import { construction } from './construction.js';
import { declarations } from './declarations.js';
import { errors } from './errors.js';
import { evaluation } from './evaluation.js';
import { optimizations } from './optimizations.js';
import { patterns } from './patterns.js';
import { repetition } from './repetition.js';
import { reuse } from './reuse.js';
import { templates } from './templates.js';

export const casesByTopic = {
  construction,
  declarations,
  errors,
  evaluation,
  optimizations,
  patterns,
  repetition,
  reuse,
  templates,
};
