import { construction } from './construction.js';
import { declarations } from './declarations.js';
import { errors } from './errors.js';
import { evaluation } from './evaluation.js';
import { repetition } from './repetition.js';
import { templates } from './templates.js';

export const casesByTopic = { construction, declarations, errors, evaluation, repetition, templates };
