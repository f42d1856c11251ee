// The memory of a streamed chunk is freed once it has been written, so no reader may still need it.

import { gunzipSync } from 'node:zlib';
import { get } from 'node:http';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import t from 'tap';
import { startServer } from '../support/server.js';

const text = Array.from({ length: 600_000 }, (_, number) => number).join(' ');
const files = {
  'd.xml': `<d>${text}</d>`,
  'text.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output method="text"/></xsl:stylesheet>`,
};

async function read(url, coding, pause) {
  const [response] = await once(get(url, { headers: { 'accept-encoding': coding } }), 'response');
  await delay(pause);
  const bytes = Buffer.concat(await response.toArray());
  return String(coding === 'gzip' ? gunzipSync(bytes) : bytes);
}

for (const enabled of [false, true]) {
  t.test(`a long result arrives whole, with the cache ${enabled ? 'on' : 'off'}`, async (t) => {
    for (const coding of ['identity', 'gzip']) {
      const { url } = await startServer(t, files, { cache: { enabled } });
      for (const pause of [200, 0]) {
        const result = await read(`${url}/transform/d.xml?xslURL=/text.xsl`, coding, pause);
        t.ok(result === text, `${coding}, after a pause of ${pause} ms`);
      }
    }
  });
}
