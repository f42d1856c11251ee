// Errors, warnings and messages say where they come from.

import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { filesOf, module, root, rule, value } from './case.js';
import { BASE, transform } from './harness.js';

/** The subject stands in an imported module, at line 3 and column 5. */
const importing = (before, subject, after = '') =>
  filesOf({
    top: '<xsl:import href="lib/part.xsl"/>',
    files: { 'lib/part.xsl': module(`\n${before}\n    ${subject}\n${after}`) },
  });
const declaration = (subject) => importing('', subject);
const instruction = (subject) =>
  importing('<xsl:template match="/"><out>text', subject, '</out></xsl:template>');
const PLACE = { file: `${BASE}lib/part.xsl`, line: 3, column: 5 };
const failureOf = (files, options?) =>
  transform(files, options).then(
    () => undefined,
    (error) => error,
  );

const errors = [
  [instruction(value('a[')), 'stylesheet-invalid', 'XPST0003', /a\[/],
  [instruction('<xsl:if/>'), 'stylesheet-invalid', 'XTSE0010', /xsl:if needs a "test"/],
  [declaration(rule('..', '')), 'stylesheet-invalid', 'XTSE0340', /"\.\." is not a pattern/],
  [declaration('<xsl:include href="gone.xsl"/>'), 'stylesheet-invalid', 'XTSE0165', /gone\.xsl/],
  [instruction(value('$missing')), 'transform-failed', 'XPST0008', /\$missing/],
  [instruction(value('my:f()')), 'transform-failed', 'XTDE1425', /my:f/],
  [instruction(value('count(1)')), 'transform-failed', 'XPTY0004', /node-set/],
  [instruction(value("format-number(1, '0', 'euro')")), 'transform-failed', 'XTDE1280', /euro/],
  [instruction('<xsl:element name="{name(*)} x"/>'), 'transform-failed', 'XTDE0820', /"doc x"/],
  [
    instruction('<xsl:message terminate="yes">no stock</xsl:message>'),
    'transform-failed',
    'XTMM9000',
    /no stock/,
  ],
];
for (const [files, code, w3cCode, message] of errors) {
  t.match(await failureOf(files), { code, message, details: { ...PLACE, w3cCode } }, `the error ${w3cCode}`);
}

const warnings = [
  [instruction('<xsl:copy select="."/>'), 'XTSE0090', /"select"/],
  [instruction('<xsl:attribute name="late"/>'), 'XTDE0410', /"late"/],
  [instruction(value("document('gone.xml')")), 'FODC0002', /gone\.xml/],
  [importing(rule('doc', ''), rule('doc', '')), 'XTRE0540', /doc/],
];
for (const [files, w3cCode, message] of warnings) {
  const result = await transform(files, { conflictWarnings: true });
  t.match(result.warnings, { length: 1, 0: { ...PLACE, w3cCode, message } }, `the warning ${w3cCode}`);
}

t.test('an ill-formed module', async (t) => {
  const { code, details } = await failureOf(declaration('<a b=c/>'));
  t.match({ code, ...details }, { code: 'document-malformed', file: PLACE.file, line: 3, column: 10 });
});

t.test('a run-time error lists the templates that were running, innermost first', async (t) => {
  const top = `
    <xsl:template match="doc" mode="m"><a><xsl:call-template name="inner"/></a></xsl:template>
    <xsl:template name="inner">${value('$missing')}</xsl:template>`;
  const { details } = await failureOf(filesOf({ top, body: '<a><xsl:apply-templates mode="m"/></a>' }));
  t.strictSame(
    details.templateStack.map(({ template, line }) => `${line}: ${template}`),
    ['3: name="inner"', '2: match="doc" mode="m"', '3: match="/"'],
  );
});

t.test('xsl:message', async (t) => {
  const messages = [];
  const files = instruction(`<xsl:message>at <b>${value('name(*)')}</b></xsl:message>`);
  await transform(files, { onMessage: (message) => messages.push(message) });
  t.strictSame(messages, [{ text: 'at doc', ...PLACE }]);
});

t.test('conflict warnings', async (t) => {
  const run = (top, conflictWarnings) => transform(filesOf({ top }), { conflictWarnings });
  const competing = rule('*[1]', 'first') + rule('/doc', 'last');
  t.match(await run(competing, true), { text: 'last', warnings: { length: 1 } });
  t.match(await run(competing, false), { text: 'last', warnings: { length: 0 } }, 'can be silenced');
  t.strictSame(
    (await run(rule('*[2]', '') + rule('/doc', ''), true)).warnings,
    [],
    'need both rules to match',
  );
  t.strictSame((await run(rule('*[1] | /doc', ''), true)).warnings, [], 'need two templates');
});

t.test('a refused document() is an error, not an empty node-set', async (t) => {
  const files = { 'secret.xml': new ApplyXsltError('refused', 'No.') };
  t.match(await failureOf(filesOf({ body: value("document('secret.xml')"), files })), { status: 403 });
});

t.test('an initial template or mode that does not exist', async (t) => {
  const files = filesOf({ xsl: module(root('')) });
  t.match(await failureOf(files, { initialTemplate: 't' }), {
    status: 400,
    details: { w3cCode: 'XTDE0040' },
  });
  t.match(await failureOf(files, { initialMode: 'm' }), { status: 400, details: { w3cCode: 'XTDE0045' } });
});
