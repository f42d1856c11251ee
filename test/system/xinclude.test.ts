// The expected results of the XInclude cases are xmllint's.

import { spawnSync } from 'node:child_process';
import t from 'tap';
import { makeSite } from '../support/server.js';
import { cases, contentOf, files } from '../xml/xinclude-cases.js';

const cwd = makeSite(t, files);

for (const [name, [, expected]] of Object.entries(cases)) {
  const flags = ['--nonet', '--xinclude', '--noent', '--nsclean', '--encode', 'UTF-8'];
  const { stderr, stdout } = spawnSync('xmllint', [...flags, `case-${name}.xml`], { cwd, encoding: 'utf8' });
  if (typeof expected !== 'string') t.match(stderr, /error/, name);
  // It repeats the declaration of xi on included elements.
  else t.equal(contentOf(stdout)?.replace(/ xmlns:xi="[^"]*"/g, ''), expected, name);
}
