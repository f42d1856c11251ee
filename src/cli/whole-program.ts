// Each command loads what it needs when it runs, so that none pays for another's start-up.

import { buildCommand } from './build.js';
import { checkCommand } from './check.js';
import { runProgram } from './program.js';
import { serveCommand } from './serve.js';
import { transformCommand } from './transform.js';
import { validateCommand } from './validate.js';

await runProgram([serveCommand, transformCommand, validateCommand, checkCommand, buildCommand]);
