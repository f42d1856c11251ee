// Proves the expected values in test/xslt30/cases against Saxon-HE. A case that says it differs must really differ.

import { execFileSync } from 'node:child_process';
import t from 'tap';
import { makeSite } from '../support/server.js';
import { filesOf, module } from '../xslt30/case.js';
import { casesByTopic } from '../xslt30/cases/index.js';

const SAXON = ['-cp', '/usr/share/java/Saxon-HE.jar', 'net.sf.saxon.Transform'];
const cases = Object.values(casesByTopic).flat();

// One stylesheet runs them all, since Java is slow to start.
const driver = module(`
  <xsl:output method="json"/>
  <xsl:template name="xsl:initial-template">
    <xsl:sequence select="array { (0 to ${cases.length - 1}) ! f:outcome(.) }"/>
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

const files = cases.flatMap((testCase, index) =>
  Object.entries(filesOf(testCase)).map(([name, text]) => [`${index}/${name}`, text]),
);
const cwd = makeSite(t, { 'driver.xsl': driver, ...Object.fromEntries(files) });
const outcomes = JSON.parse(
  execFileSync('java', [...SAXON, '-it', '-xsl:driver.xsl'], { cwd, stdio: 'pipe' }).toString(),
);

for (const [index, { name, gives, fails, differs }] of cases.entries()) {
  const ours = fails === undefined ? { gives } : { fails };
  if (differs === undefined) t.strictSame(outcomes[index], ours, name);
  else t.strictNotSame(outcomes[index], ours, `${name} differs: ${differs}`);
}
