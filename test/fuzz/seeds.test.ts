import t from 'tap';
import * as seeds from './seeds.js';
import { targets } from './targets.js';

// A seed that is refused would leave everything behind its first fault unfuzzed.
t.test('every seed gives a result', async (t) => {
  for (const [name, { run }] of Object.entries(targets)) {
    for (const [index, seed] of seeds[name].seeds.entries()) {
      await t.resolves(async () => run(Buffer.from(seed), () => {}), `${name} ${index}`);
    }
  }
});
