// SaxonJS as its manual has it: compiled by xslt3, the SEF parsed once, the source given as text.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { serveCommands } from './protocol.js';

interface SaxonJs {
  transform(options: Record<string, unknown>): { principalResult: string | null };
}

const require = createRequire(import.meta.url);
const saxonJs: SaxonJs = require('saxon-js');

await serveCommands(async (file) => {
  const sef = `${file}.sef.json`;
  if (!existsSync(sef)) {
    const command = [require.resolve('xslt3'), `-xsl:${file}`, `-export:${sef}`, '-nogo'];
    execFileSync(process.execPath, command, { stdio: 'pipe' });
  }
  const stylesheetInternal: unknown = JSON.parse(readFileSync(sef, 'utf8'));
  return (bytes, uri) => {
    const { principalResult } = saxonJs.transform({
      stylesheetInternal,
      sourceText: bytes.toString(),
      sourceBaseURI: uri,
      destination: 'serialized',
      deliverMessage: () => {},
    });
    return Buffer.from(principalResult ?? '');
  };
});
