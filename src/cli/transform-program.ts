// The entry of the bundle for `applyxslt transform`.

import { launchAhead } from '../transform/pool/launch.js';
import { COMMAND_MEMORY_BYTES } from './command-memory.js';

// Starting the worker takes longer than all the rest, so nothing else is loaded first.
launchAhead(COMMAND_MEMORY_BYTES);
void Promise.all([import('./program.js'), import('./transform.js')]).then(
  ([{ runProgram }, { transformCommand }]) => runProgram([transformCommand]),
);
