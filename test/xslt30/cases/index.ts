import { construction } from './construction.js';
import { declarations } from './declarations.js';
import { errors } from './errors.js';
import { evaluation } from './evaluation.js';
import { patterns } from './patterns.js';
import { repetition } from './repetition.js';
import { reuse } from './reuse.js';
import { templates } from './templates.js';

export const casesByTopic = {
  construction,
  declarations,
  errors,
  evaluation,
  patterns,
  repetition,
  reuse,
  templates,
};
