// `npm run conformance:kosit`; docs/conformance.md explains it.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { compile } from '#dist/library/index.js';
import { projectRoot } from '../support/processes.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scenarios: { type: 'string' },
    repository: { type: 'string' },
    assertions: { type: 'string' },
    xsd: { type: 'string' },
  },
});
if (flags.scenarios === undefined || flags.xsd === undefined || positionals.length === 0) {
  console.error(
    'Usage: npm run conformance:kosit -- --scenarios FILE --xsd FILE [--repository DIR] [--assertions FILE] DOC...',
  );
  process.exit(2);
}
process.chdir(process.env.INIT_CWD ?? '.');

/** Writes a line for each assertion about a report that exists. */
const CHECK_ASSERTIONS = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xpath-default-namespace="http://www.xoev.de/de/validator/framework/1/assertions" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:param name="reports"/>
  <xsl:variable name="prefixes" as="element()">
    <prefixes><xsl:for-each select="/*/namespace"><xsl:namespace name="{@prefix}" select="normalize-space()"/></xsl:for-each></prefixes>
  </xsl:variable>
  <xsl:template match="/">
    <xsl:for-each select="*/assertion">
      <xsl:variable name="report" select="resolve-uri(replace(@report-doc, '(-report)?\\.xml$', '') || '-report.xml', $reports)"/>
      <xsl:variable name="outcome" as="item()*">
        <xsl:if test="doc-available($report)">
          <xsl:evaluate xpath="'boolean((' || @test || '))'" context-item="doc($report)" namespace-context="$prefixes"/>
        </xsl:if>
      </xsl:variable>
      <xsl:text>{($outcome, 'no report')[1]}: {@report-doc}: {normalize-space(@test)}&#10;</xsl:text>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>`;

const out = mkdtempSync(join(tmpdir(), 'applyxslt-kosit-'));
process.on('exit', () => rmSync(out, { recursive: true, force: true }));

const repository = flags.repository === undefined ? [] : ['--repository', flags.repository];
const command = ['validate', '--scenarios', flags.scenarios, ...repository, '--out-dir', out, ...positionals];
const { status, stdout } = spawnSync(process.execPath, [join(projectRoot, 'dist/cli/main.js'), ...command], {
  encoding: 'utf8',
  stdio: ['ignore', 'pipe', 'inherit'],
  maxBuffer: Infinity,
});
const reports = readdirSync(out).filter((name) => name.endsWith('-report.xml'));
console.log(`${reports.length} reports. ${stdout.trimEnd().split('\n').at(-1)}`);

// xmllint judges the reports, so that the product does not judge itself. report.xsd does not say where its import is.
const reportXsd = pathToFileURL(flags.xsd);
writeFileSync(
  join(out, 'both.xsd'),
  `<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <import namespace="http://www.xoev.de/de/validator/framework/1/scenarios" schemaLocation="${new URL('scenarios.xsd', reportXsd)}"/>
    <import namespace="http://www.xoev.de/de/validator/varl/1" schemaLocation="${reportXsd}"/>
  </schema>`,
);
const xmllint = spawnSync('xmllint', ['--noout', '--nonet', '--schema', 'both.xsd', ...reports], {
  cwd: out,
  encoding: 'utf8',
});
const said = (xmllint.stderr ?? String(xmllint.error)).trimEnd().split('\n');
const valid = said.filter((line) => line.endsWith(' validates')).length;
console.log(
  [
    ...said.filter((line) => !line.endsWith(' validates')),
    `${valid} of ${reports.length} reports are valid.`,
  ].join('\n'),
);
let isFine = reports.length > 0 && valid === reports.length;

if (flags.assertions === undefined) {
  isFine &&= status === 0;
} else {
  const checker = await compile(CHECK_ASSERTIONS, { engine: 'xslt30' });
  const parameters = { reports: pathToFileURL(`${out}/`).href };
  const lines = checker.transform(readFileSync(flags.assertions), { parameters }).text.trimEnd().split('\n');
  const others = lines.filter((line) => !line.startsWith('true'));
  const failed = others.filter((line) => line.startsWith('false')).length;
  console.log(
    [
      ...others,
      `${lines.length - others.length} assertions hold, ${failed} fail, and ${others.length - failed} have no document.`,
    ].join('\n'),
  );
  isFine &&= failed === 0 && others.length < lines.length;
}
process.exitCode = isFine ? 0 : 1;
