import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import t from 'tap';
import { mediumOf, parseMediaProperties } from '#dist/config/media.js';
import { loadSettings } from '#dist/config/settings.js';
import { loadComponents, loadMedia } from '#dist/config/tables.js';
import { makeSite, startOrigin } from '../support/server.js';

function load(t, yaml, { flags = {}, environment = {}, files = {} } = {}) {
  const folder = makeSite(t, { 'a.yaml': yaml, ...files });
  return { folder, ...loadSettings({ flags: { config: join(folder, 'a.yaml'), ...flags }, environment }) };
}

/** The lines of the error, with the temporary folder taken out. */
async function problems(action) {
  try {
    await action();
  } catch (error) {
    return error.message.replace(/\S*[/\\]site[/\\]/g, '').split('\n');
  }
  return [];
}

t.test('defaults', async (t) => {
  t.match(loadSettings({}), {
    host: '127.0.0.1',
    port: 8080,
    timeout: 30,
    root: resolve('.'),
    cache: { enabled: true },
    limits: { body: 64 * 2 ** 20, document: 256 * 2 ** 20, depth: 10_000 },
  });
  t.equal(
    loadSettings({ flags: { upstream: 'http://127.0.0.1:1' } }).root,
    undefined,
    'a proxy publishes no folder',
  );
});

t.test('flags beat variables, which beat the file', async (t) => {
  const settings = load(
    t,
    'port: 1\ntimeout: 1\nworkers: 1\nlimits: {body: 1, depth: 7}\ncache: {results: 5}',
    {
      environment: { APPLYXSLT_PORT: '2', APPLYXSLT_TIMEOUT: '2', APPLYXSLT_LIMITS_BODY: '2k' },
      flags: { port: '3', cache: false },
    },
  );
  t.match(settings, { port: 3, timeout: 2, workers: 1, limits: { body: 2048, depth: 7 } });
  t.match(settings.cache, { enabled: false, results: 5 });
});

t.test('variables', async (t) => {
  const from = (environment) => loadSettings({ environment });
  t.equal(from({ APPLYXSLT_XSL_URL: '/a.xsl' }).xslURL, '/a.xsl');
  t.equal(from({ APPLYXSLT_NO_CACHE: '1' }).cache.enabled, false);
  t.same(from({ APPLYXSLT_TRUST_PROXY: '10.0.0.0/8, ::1' }).trustProxy, ['10.0.0.0/8', '::1']);
  t.equal(from({ APPLYXSLT_PORT: '' }).port, 8080, 'an empty one is unset');
  t.equal(from({ APPLYXSLT_PORT: 'tcp://10.0.0.1:80', APPLYXSLT_SERVICE_HOST: '10.0.0.1' }).port, 8080);
  t.ok(from({ APPLYXSLT_DATABASE_URL: 'postgres://' }), "the operator's own are left alone");
  t.equal(from({ APPLYXSLT_CONFIG: join(makeSite(t, { 'c.yaml': 'port: 9' }), 'c.yaml') }).port, 9);
  t.same(await problems(() => from({ APPLYXSLT_TOKN: 'x', APPLYXSLT_PORT: 'http' })), [
    'APPLYXSLT_TOKN: It is not a setting. Did you mean APPLYXSLT_TOKEN?',
    'APPLYXSLT_PORT: port must be a whole number from 0 to 65535; it is "http".',
  ]);
});

t.test('the file may draw on the environment', async (t) => {
  const yaml = 'port: ${P}\nparameters:\n  a: ${NONE:-b}\n  c: $${P}\n  d: ${price}\n  e: ${ODD}';
  const { port, parameters } = load(t, yaml, { environment: { P: '81', ODD: 'x\nport: 1' } });
  t.same([port, parameters], [81, { a: 'b', c: '${P}', d: '${price}', e: 'x\nport: 1' }]);
});

t.test('values', async (t) => {
  for (const [text, bytes] of Object.entries({ '64MiB': 2 ** 26, '1.5 kB': 1500, '2g': 2 ** 31, '77': 77 })) {
    t.equal(load(t, `limits:\n  body: ${text}`).limits.body, bytes, text);
  }
  for (const [text, seconds] of Object.entries({ '0.5': 0.5, '250ms': 0.25, '2m': 120, '1d': 86_400 })) {
    t.equal(load(t, `timeout: ${text}`).timeout, seconds, text);
  }
  t.equal(load(t, 'dev: yes').dev, true);
  t.equal(load(t, 'output: {version: 4.0}').output.version, '4.0');
  t.same(load(t, 'parameters: {a: 1.10, b: 007, c: true}').parameters, { a: '1.10', b: '007', c: 'true' });
  t.same(load(t, 'routes:\nlimits:\n').routes, [], 'a key with nothing beneath it');
  t.same(load(t, 'routes:\n- stylesheets: /a.xsl').routes[0].stylesheets, ['/a.xsl']);
  t.equal(load(t, '# nothing').port, 8080);
});

t.test('paths are relative to the file that holds them', async (t) => {
  const { folder, root, mediaURL } = load(t, 'root: www\nmediaURL: m.properties', { files: { 'www/a': '' } });
  t.same([root, mediaURL], [join(folder, 'www'), join(folder, 'm.properties')]);
  t.equal(load(t, `mediaURL: ${pathToFileURL('a b')}`).mediaURL, resolve('a b'));
  t.equal(load(t, 'root: missing', { flags: { root: 'test' } }).root, resolve('test'));
});

t.test('all faults are reported together, each with its file, line and mend', async (t) => {
  const yaml = [
    'version: 2',
    'prot: 80',
    'root: nowhere',
    'limits:',
    '  body: lots',
    'allowOrigins: [https://example.org/feed]',
    'routes:',
    '  - path: feeds',
    '    stylesheet: /a.xsl',
    '  - source: qoutes',
    'sources:',
    '  quotes: {type: http, url: "http://{host}/q"}',
    '  orders: {type: sql}',
    'token: ${UNSET}',
    'remoteUserHeader: X-User',
    'upstream: http://me:hunter2@127.0.0.1',
  ].join('\n');
  const lines = await problems(() => load(t, yaml, { flags: { logLevel: 'loud' } }));
  t.match(lines, [
    /^--log-level: logLevel must be one of trace, .*; it is "loud"\.$/,
    /^a\.yaml:1: version must be 1/,
    /^a\.yaml:2: prot is not a setting\. Did you mean "port"\?$/,
    /^a\.yaml:3: root must be a folder, but there is no folder nowhere\.$/,
    /^a\.yaml:5: limits\.body must be a size such as 64MiB.*"lots"/,
    /^a\.yaml:6: allowOrigins\[0\] must be an origin/,
    /^a\.yaml:8: routes\[0\]\.path is not a path pattern\. .*starts with/,
    /^a\.yaml:9: routes\[0\]\.stylesheet is not a setting\. Did you mean "stylesheets"\?$/,
    /^a\.yaml:10: routes\[1\]\.source names no source: "qoutes"\. Did you mean "quotes"\?$/,
    /^a\.yaml:12: sources\.quotes\.url must keep each \{input\} in its path or query/,
    /^a\.yaml:13: sources\.orders\.query is missing/,
    /^a\.yaml:14: The variable UNSET is not set/,
    /^a\.yaml:15: remoteUserHeader .*trustProxy/,
    /^a\.yaml:16: upstream must be a URL/,
  ]);
  t.notMatch(lines.join(), /hunter2/);
});

t.test('faults of the file itself', async (t) => {
  for (const [yaml, expected] of [
    ['port: 1\nport: 2', /^a\.yaml:2: .*Keep one/],
    ['limits:\n\tbody: 1', /^a\.yaml:2: .*Indent with spaces/],
    ['port: 1\nroutes:\n  - path: *.xml', /^a\.yaml:3: .*quote a value/],
    ['- port', /^a\.yaml:1: .*key: value/],
    ['routes:\n  path: /a', /^a\.yaml:1: routes must be a list/],
    ['limits: 5', /^a\.yaml:1: limits must hold "key: value" lines/],
    ['timeout: 0', /^a\.yaml:1: timeout must be more than 0/],
    ['sources: {a: {type: ftp}}', /^a\.yaml:1: sources\.a\.type must be http or sql/],
    ['port: 1\n---\nhost: a', /^a\.yaml:2: .*second document\. Remove/],
    ['limits:\n  timeout: 3', /^a\.yaml:2: limits\.timeout .*at the top level/],
    ['body: 3', /^a\.yaml:1: body .*beneath "timeouts" or beneath "limits"/],
    ['xslURL: file:///srv/a.xsl', /^a\.yaml:1: xslURL must be a path of the site/],
    [
      'routes:\n- stylesheets: C:\\a.xsl',
      /^a\.yaml:2: routes\[0\]\.stylesheets\[0\] must be a path of the site/,
    ],
    ['routes:\n- path: /{a}\n  source: /{b}.xml', /^a\.yaml:3: routes\[0\]\.source uses \{b\}/],
    ['__proto__: {port: 1}', /^a\.yaml:1: __proto__ is not a setting/],
  ]) {
    t.match(await problems(() => load(t, yaml)), [expected], JSON.stringify(yaml));
  }
  t.same(await problems(() => loadSettings({ flags: { config: 'no.yaml' } })), [
    'no.yaml: There is no such file.',
  ]);
});

t.test('files as people save them', async (t) => {
  const rules = '<r>\n<xslsource name="é">/café.xsl</xslsource>\n<default xsl="é"/></r>';
  const savings = {
    'byte-order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
    'UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
    'windows-1252': (text) =>
      iconv.encode(text.replace('<r>', '<?xml version="1.0" encoding="windows-1252"?><r>'), 'cp1252'),
  };
  for (const [name, save] of Object.entries(savings)) {
    const files = { 'm.properties': save('Café=screen\nb=c\n'), 'rules.xml': save(rules) };
    const settings = load(t, save('mediaURL: m.properties\nrules: rules.xml\nxslURL: /café.xsl\n'), {
      files,
    });
    const { media, transform } = await loadComponents(settings);
    const read = [settings.xslURL, mediumOf(media, 'Café'), transform.routes[0].stylesheets];
    t.same(read, ['/café.xsl', 'screen', ['/café.xsl']], name);
  }
});

t.test('a code page is guessed only where the guess is a fair one', async (t) => {
  const mixed = Buffer.concat([Buffer.from('URL: /é\n'), iconv.encode('xslURL: /größe', 'cp1252')]);
  t.has(load(t, mixed), { URL: '/é', xslURL: '/größe' });
  t.equal(load(t, iconv.encode('port: 1 # 端口号', 'gbk')).port, 1);
  for (const yaml of [
    iconv.encode('port: 1\nURL: /文件', 'gbk'),
    iconv.encode('port: 1\nURL: /файл', 'cp1251'),
  ]) {
    t.match(await problems(() => load(t, yaml)), [/^a\.yaml:2: .*Save the file as UTF-8/]);
  }
});

t.test('media.properties', async (t) => {
  const text =
    '# MSIE=comment\nMSIE=explorer\n\nOpera Mini: 4\t\thandheld\n  Lynx = "tty" # text\nMozilla=netscape';
  const rules = parseMediaProperties(text, 'm');
  for (const [agent, medium] of Object.entries({
    'Mozilla/4.0 (compatible; MSIE 6.0)': 'explorer',
    'Mozilla/5.0': 'netscape',
    'Opera Mini: 4.2': 'handheld',
    'Lynx/2.9': 'tty',
    mozilla: 'unknown',
    '': 'unknown',
  })) {
    t.equal(mediumOf(rules, agent), medium, agent);
  }
  t.match(await problems(() => parseMediaProperties('a=b\nMSIE explorer\n=x', 'm')), [
    /^m:2: .*substring=medium/,
    /^m:3: /,
  ]);
});

t.test('mediaURL may be a URL', async (t) => {
  const origin = await startOrigin(t, (request, response) =>
    response.writeHead(request.url === '/m' ? 200 : 404).end('a=b'),
  );
  t.same(await loadMedia(load(t, `mediaURL: ${origin.url}/m`)), [{ substring: 'a', medium: 'b' }]);
  t.match(await problems(() => loadMedia(load(t, `mediaURL: ${origin.url}/x`))), [/status 404/]);
});

t.test('faults of the media and rule files are reported together', async (t) => {
  const files = {
    m: 'oops',
    r: '<r>\n<xslsource name="first">/a</xslsource>\n<rule xsl="frist" type="html"/></r>',
  };
  t.match(await problems(() => loadComponents(load(t, 'mediaURL: m\nrules: r', { files }))), [
    /^m:1: /,
    /^r:3: .*Did you mean "first"/,
    /^r:3: .*needs an agent or an accept/,
    /^r:3: .*not a media type/,
  ]);
  t.match(await problems(() => loadComponents(load(t, 'rules: r', { files: { r: '<r>\n<a></r>' } }))), [
    /^r:2: /,
  ]);
});

t.test('what ships', async (t) => {
  const shipped = loadSettings({ flags: { config: 'config/applyxslt.yaml' } });
  t.has(shipped, JSON.parse(JSON.stringify(loadSettings({}))), 'the file holds the defaults');
  const uncommented = readFileSync('config/applyxslt.yaml', 'utf8').replace(
    /^# (?=\w+:(?: \S+)?$| {2})/gm,
    '',
  );
  t.match(load(t, uncommented, { files: { 'site/a': '' } }), { routes: [{}], trustProxy: ['10.0.0.0/8'] });

  const rules = await loadMedia(shipped);
  for (const [agent, medium] of Object.entries({
    'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0': 'screen',
    'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Version/18.0 Mobile/15E148 Safari/604.1':
      'handheld',
    'Mozilla/5.0 (iPad; CPU OS 18_0 like Mac OS X) Version/18.0 Mobile/15E148 Safari/604.1': 'screen',
    'Mozilla/5.0 (Linux; Android 6.0.1) Mobile Safari/537.36 (compatible; Googlebot/2.1)': 'crawler',
    'Lynx/2.9.0 libwww-FM/2.14': 'tty',
    'curl/8.5.0': 'cli',
  })) {
    t.equal(mediumOf(rules, agent), medium, agent);
  }
});
