// media.properties, as it shows in the choice of a stylesheet.

import t from 'tap';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { instruction, labelled } from '../support/xslt.js';

const MEDIA = ['explorer', 'netscape', 'lynx', 'unknown', 'screen', 'handheld', 'crawler', 'cli'];
const files = {
  ...Object.fromEntries(MEDIA.map((medium) => [`${medium}.xsl`, labelled(medium)])),
  'doc.xml': `${MEDIA.map((medium) => instruction(`${medium}.xsl`, `media="${medium}"`)).join('')}<d/>`,
};

async function check(t, { request }, media) {
  for (const [agent, medium] of Object.entries(media)) {
    const headers = agent ? { 'user-agent': agent } : {};
    t.equal((await request('/transform/doc.xml', { headers })).text, `${medium}:`, agent || 'no User-Agent');
  }
}

t.test('a file of the servlet, from a URL', async (t) => {
  const properties = '# Old=lynx\r\nMSIE=explorer\r\nText Only rv:2\tlynx\r\n\r\nMozilla=netscape\r\n';
  const origin = await startOrigin(t, (_request, response) => response.end(properties));
  await check(t, await startServer(t, files, { mediaURL: `${origin.url}/media.properties` }), {
    'Mozilla/4.0 (compatible; MSIE 6.0)': 'explorer',
    'Mozilla/4.7 (msie)': 'netscape',
    'Mozilla (Text Only rv:2)': 'lynx',
    'Text Only': 'unknown',
    '# Old': 'unknown',
    '': 'unknown',
  });
});

t.test('the shipped file', async (t) => {
  await check(t, await startServer(t, files), {
    [BROWSER['user-agent']]: 'screen',
    'Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0': 'handheld',
    'Mozilla/5.0 (compatible; Googlebot/2.1)': 'crawler',
    'curl/8.5.0': 'cli',
    'Java/17': 'unknown',
  });
});
