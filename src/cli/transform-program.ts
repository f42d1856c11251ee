// The entry of the bundle for `applyxslt transform`.

import { runProgram } from './program.js';
import { transformCommand } from './transform.js';

void runProgram([transformCommand]);
