// Statuses, exit codes and names are those in the source of KoSIT's validator at 6ac5167f. Each test names the class.

import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { select } from '#dist/library/index.js';
import { createServer } from '#dist/server/server.js';
import { applyxslt } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { REPOSITORY, scenario, scenarios, svrlRules } from '../support/scenarios.js';
import { makeSite, startServer, until, writeFiles } from '../support/server.js';
import { pdfWith, signed } from '../support/wrappers.js';
import { labelled, stylesheet, valueOf } from '../support/xslt.js';
import { xsd } from '../validation/schemas.js';

const list = (size, ...numbers) =>
  `<list size="${size}">${numbers.map((n) => `\n<n>${n}</n>`).join('')}</list>`;
const sized = (size, options?) => scenario(`Size ${size}`, `/list/@size = ${size}`, options);
const LENIENT = { accept: "not(//@flag = 'fatal')" };

const repository = makeSite(t, {
  ...REPOSITORY,
  '../secret.xml': '<secret/>',
  'stops.xsl': svrlRules(valueOf('1 idiv count(/none)')),
  'climbs.xsl': svrlRules(valueOf("doc('../secret.xml')")),
  'broken.xsl': '<broken',
  'plain.xsl': labelled('no SVRL'),
  'ends.xsl': stylesheet(
    '<xsl:template match="/"><xsl:message terminate="yes">no report</xsl:message></xsl:template>',
  ),
  'other.xsd': xsd('<xs:element name="other" type="xs:date"/>', 'targetNamespace="urn:other"'),
  'scenarios.xml': scenarios(
    sized(1, { ...LENIENT, levels: '<customLevel level="information"> X  BIG </customLevel>' }),
    sized(2),
    sized(3, { report: '' }),
    sized(4, { rules: ['stops.xsl', 'rules.xsl'], accept: 'true()' }),
    sized(5, { rules: ['plain.xsl'] }),
    sized(6, { accept: 'error()' }),
    sized(7, { report: 'ends.xsl' }),
    sized(8, { rules: ['climbs.xsl'] }),
    sized(9, { accept: 'true()' }),
    sized(10),
    sized(10),
    sized(11, { rules: ['broken.xsl'] }),
    scenario('Two schemas', '/o:other', { schemas: ['n.xsd', 'other.xsd'], rules: [] }),
  ),
});
const file = join(repository, 'scenarios.xml');
const routes = [{ path: '/page', source: 'none', stylesheets: '/a.xsl' }];
const { request } = await startServer(t, { 'a.xsl': labelled('a') }, { scenarios: file, routes });

async function check(body, path = '/') {
  const { status, headers, bytes } = await request(path, { body });
  const at = (expression) => select(bytes, expression.replace(/~(\w+)/g, "*[local-name() = '$1']")).text;
  const steps = () =>
    select(bytes, '//*[local-name() = "createReportInput"]/*').text.match(
      /(?<=<(?:s:)?)(scenario|validationResults\w+|processingError)\b/g,
    );
  return { status, headers, at, steps };
}

t.test('statuses, as in CheckHandler and ComputeAcceptanceAction', async (t) => {
  const cases = [
    [200, list(1, 5), 'valid'],
    [200, list(1, 500), 'a warning, which acceptMatch lets pass'],
    [406, list(1, 0), 'an error'],
    [406, list(2, 500), 'without acceptMatch, any failed assertion'],
    [200, list(2, 5), 'without acceptMatch and without one'],
    [406, list(9, 'x'), 'the XSD fails, whatever acceptMatch says'],
    [406, '<unknown/>', 'no scenario'],
    [406, list(10, 5), 'two scenarios, as in ScenarioRepository'],
    [406, '<list size="x"/>', 'a match that fails is false'],
    [422, '<list>', 'not well-formed, as in DocumentParseAction'],
    [422, `<!DOCTYPE list>${list(1, 5)}`, 'a DOCTYPE, as in ProcessorProvider'],
    [422, list(4, 5), 'rules that stop, as in SchematronValidationAction'],
    [422, list(5, 5), 'rules that write no SVRL'],
    [422, list(8, 5), 'rules that read outside the repository, as in RelativeUriResolver'],
    [422, list(6, 5), 'an acceptMatch that fails'],
    [500, list(7, 5), 'no report'],
    [500, list(11, 5), 'rules that cannot be compiled'],
    [200, list(1, 5), 'the next document with that root element has its own scenario'],
    [
      200,
      '<other xmlns="urn:other">2026-01-01</other>',
      'several files are one XSD, as in ContentRepository',
    ],
    [406, '<other xmlns="urn:other">x</other>', 'and are checked'],
    [200, pdfWith({ 'xrechnung.xml': list(1, 5) }), 'a PDF'],
    [422, pdfWith({}), 'a PDF without XML'],
    [200, Buffer.from(`\ufeff${list(1, 5)}`, 'utf16le'), 'UTF-16'],
    [400, '', 'an empty body'],
  ];
  for (const [status, body, name] of cases) t.equal((await check(body)).status, status, name);
  t.equal((await request('/', formOf({ xml: list(1, 5) }))).status, 400, 'a form');
  t.equal((await request('/', { body: list(1, 5), headers: { 'content-type': 'text/plain' } })).status, 200);
  t.equal((await request('/x', { method: 'PUT', body: list(1, 5) })).status, 405);
});

t.test("the report's input, as in createReportInput.xsd", async (t) => {
  const body = list(1, 5, 0);
  const { headers, at, steps } = await check(body, '/in/box/a%20%3Cb%00.xml?c=d');
  t.match(headers, { 'content-type': 'application/xml', 'content-security-policy': 'sandbox' });
  t.same(steps(), [
    'scenario',
    'validationResultsWellformedness',
    'validationResultsXmlSchema',
    'validationResultsSchematron',
  ]);
  t.equal(at('string(//~documentReference)'), 'a <b\ufffd.xml');
  t.equal(at('string(//~hashValue)'), hash('sha256', body, 'base64'));
  t.equal(at('concat(/*/@root, "|", //~scenario/~name, "|", //~customLevel)'), 'list|Size 1|X BIG');
  t.equal(at('string(//~validationResultsSchematron/~results/*/*/@id)'), 'POS');
  t.ok(Math.abs(Date.parse(at('string(//~timestamp)')) - Date.now()) < 600_000);
  t.match((await check(body)).at('string(//~documentReference)'), /^supplied_instance_\d+$/);

  const invalid = await check(list(1, 'x'));
  t.same(invalid.steps(), ['scenario', 'validationResultsWellformedness', 'validationResultsXmlSchema']);
  t.match(
    invalid.at('concat(//~rowNumber, " ", //~message)'),
    /^2 cvc-datatype-valid\.1\.2\.1: The value "x"/,
  );

  const broken = await check('<list>');
  t.same(broken.steps(), ['validationResultsWellformedness', 'processingError']);
  t.equal(broken.at('concat(/*/@root, " ", //~severityCode)'), 'error-message SEVERITY_FATAL_ERROR');

  t.equal(
    (await check(list(4, 0))).at('concat(count(//~results/*), //@id)'),
    '2POS',
    'later rules still run',
  );
  t.equal((await check(list(3, 5))).at('local-name(/*)'), 'createReportInput', 'without createReport');
  t.match((await check(signed(body))).at('string(//~engine/~info)'), 'The signature was not verified.');
});

t.test('the other URLs', async (t) => {
  t.match(
    (await request('/server/health')).text,
    /<health xmlns="[^"]*\/daemon">\s*<status>DOWN<.*<maxMemory>\d+</s,
  );
  t.equal((await request('/server/config')).text, readFileSync(file, 'utf8'));
  t.equal((await request('/transform?xslURL=/a.xsl', { body: '<d>1</d>' })).text, 'a:1');
  t.equal((await request('/page', { body: '<d>2</d>' })).text, 'a:2');
  t.equal((await request('/rules.xsl')).status, 404, 'the repository is not served');
  t.equal((await request('/transform?URL=repository://1/n.xsd')).status, 403);
});

t.test('edited rules count at once, and broken ones show in the health', async (t) => {
  const folder = makeSite(t, { ...REPOSITORY, 'rules.xsl': '<broken' });
  const server = await startServer(
    t,
    {},
    { scenarios: join(folder, 'scenarios.xml'), root: undefined, prefix: '/check' },
  );
  t.equal(server.service.settings.root, undefined, 'the working directory is not served');
  await until(async () => (await server.request('/check/server/health')).text.includes('DOWN'));
  t.match((await server.request('/check/a', { body: list(1, 5) })).json, {
    status: 500,
    file: 'repository://1/rules.xsl',
  });

  writeFiles(folder, REPOSITORY);
  t.ok(await until(async () => (await server.request('/check', { body: list(1, 5) })).status === 200));
  t.match((await server.request('/check/server/health')).text, 'UP');
  t.equal((await server.request('/elsewhere', { body: list(1, 5) })).status, 404);
});

t.test('a configuration that cannot work is refused, with its line', async (t) => {
  const cases = [
    ['<scenarios/>', /:1: This is not a scenarios\.xml/],
    [scenarios(scenario('A', '/[')), /:3: The match is not XPath/],
    [scenarios(scenario('A', '/p:a')), /The match is not XPath/],
    [
      scenarios(scenario('A', '/a', { rules: ['absent.xsl'] })),
      /:5: The repository .* has no file absent\.xsl/,
    ],
    [scenarios(scenario('A', '/a', { rules: ['../secret.xml'] })), /has no file \.\.\/secret\.xml/],
    [
      scenarios(scenario('A', '/a').replaceAll('Schematron', 'schematron')),
      /validateWithschematron is not known/,
    ],
    [scenarios(scenario('A', '/a', { schemas: [] })), /needs the element resource/],
    [scenarios(), /needs the element scenario/],
  ];
  for (const [text, message] of cases) {
    const folder = makeSite(t, { 'a.xml': text });
    await t.rejects(createServer({ options: { scenarios: join(folder, 'a.xml'), repository } }), {
      name: 'ConfigError',
      message,
    });
  }
});

t.test('the command, as in Validator and ReturnValue', async (t) => {
  const cwd = makeSite(t, {
    'in/a.xml': list(1, 500),
    'in/b.XML': list(1, 0),
    'in/c.xml': '<list>',
    'in/d.pdf': pdfWith({}),
    'a.xml': list(7, 5),
    'again/a.p7m': signed(list(1, 5)),
    'other/scenarios.xml': scenarios(scenario('Other', '/list[not(@size)]')),
    'broken/scenarios.xml': scenarios(
      scenario('Broken', '/list', { schemas: ['scenarios.xml'], rules: [], report: '' }),
    ),
    'broken/report.xsl': REPOSITORY['report.xsl'],
  });
  const run = (args, input?) => applyxslt(cwd, ['validate', ...args], input);

  const { code, stdout, stderr } = await run([
    '--scenarios',
    file,
    'in',
    'a.xml',
    'absent.xml',
    'again/a.p7m',
    '--out-dir',
    'out',
  ]);
  t.equal(code, 4, 'the number of rejected documents');
  t.match(stdout, /^in\/a\.xml:2:1: info BIG: Not 500\.\nin\/a\.xml: accepted \(Size 1; 1 note\)\n/);
  t.match(stdout, /^in\/b\.XML:2:1: error POS.*\nin\/b\.XML: rejected[^]*\n2 accepted, 4 rejected\n$/m);
  t.match(stderr, '1 PDF or signed files are left out');
  t.same(
    readdirSync(join(cwd, 'out')).sort(),
    ['a-2', 'a', 'b', 'c'].flatMap((stem) => [`${stem}-page.html`, `${stem}-report.xml`]),
    'as in DefaultNamingStrategy and ExtractHtmlContentAction',
  );
  t.match(readFileSync(join(cwd, 'out/b-page.html'), 'utf8'), '<body>On in/b.XML</body>');

  const piped = await run(
    ['-s', file, '-s', 'other/scenarios.xml', '-r', repository, '--report', 'json'],
    '<list/>',
  );
  t.match(
    [piped.code, JSON.parse(piped.stdout)],
    [0, { valid: true, status: 'accepted', scenario: 'Other', document: 'stdin' }],
  );

  t.equal(
    (await run(['-s', file, ...Array(256).fill('absent.xml')])).code,
    255,
    'it does not wrap around to 0',
  );
  t.equal((await run(['-s', 'absent.xml', 'a.xml'])).code, 254, "KoSIT's -2");
  t.match(await run(['-s', 'broken/scenarios.xml', 'a.xml']), {
    code: 254,
    stderr: /^broken\/scenarios\.xml:1/,
  });
  t.equal((await run(['-s', file, '--nonsense'])).code, 255, "KoSIT's -1");
});
