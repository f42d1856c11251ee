// Runs cases on Saxon-HE. One stylesheet runs them all, since Java is slow to start.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Case, filesOf, module } from './case.js';

// Each stylesheet runs once, so Java's quick compiler is enough.
const SAXON = [
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-cp',
  '/usr/share/java/Saxon-HE.jar',
  'net.sf.saxon.Transform',
];

const driverFor = (count: number) =>
  module(`
  <xsl:output method="json"/>
  <xsl:template name="xsl:initial-template">
    <xsl:sequence select="array { (0 to ${count - 1}) ! f:outcome(.) }"/>
  </xsl:template>
  <xsl:function name="f:outcome">
    <xsl:param name="case"/>
    <xsl:variable name="source" select="doc($case || '/source.xml')"/>
    <xsl:try select="map { 'gives': string(transform(map {
      'stylesheet-location': resolve-uri($case || '/main.xsl'),
      'source-node': $source,
      'base-output-uri': resolve-uri('result'),
      'delivery-format': 'serialized'
    })?*) }">
      <xsl:catch select="map { 'fails': local-name-from-QName($err:code) }"/>
    </xsl:try>
  </xsl:function>`);

/** For each case, what it `gives` or how it `fails`. The files are written into `folder`. */
export function outcomesOnSaxonHe(cases: Omit<Case, 'name'>[], folder: string, flags: string[] = []) {
  writeFileSync(join(folder, 'driver.xsl'), driverFor(cases.length));
  for (const [index, testCase] of cases.entries()) {
    for (const [name, text] of Object.entries(filesOf(testCase as Case))) {
      const file = join(folder, String(index), name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }
  const options = { cwd: folder, stdio: 'pipe', maxBuffer: 2 ** 30 } as const;
  return JSON.parse(execFileSync('java', [...SAXON, ...flags, '-it', '-xsl:driver.xsl'], options).toString());
}
