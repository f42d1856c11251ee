import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer, text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** With an environment of its own, so that the developer's settings change nothing. */
export const start = (cwd, args) =>
  spawn(process.execPath, [main, ...args], {
    cwd,
    env: { TMPDIR: cwd, XML_CATALOG_FILES: 'absent.xml catalog.xml' },
  });

export async function applyxslt(cwd, args, input = '') {
  const child = start(cwd, args);
  child.stdin.on('error', () => {}).end(input);
  const [bytes, stderr, [code]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code, bytes, stdout: bytes.toString(), stderr };
}

export { stylesheet as xsl } from '../support/xslt.js';

export const styled = (href, content = '<a>text</a>') =>
  `<?xml-stylesheet type="text/xsl" href="${href}"?>${content}`;
