import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Test } from 'tap';
import { freePort, startListener } from './processes.js';

/** Runs nginx in a folder of its own, to which relative paths in the configuration refer. */
export async function startNginx(t: Test, configure: (address: string, folder: string) => string) {
  const folder = mkdtempSync(join(tmpdir(), 'applyxslt-nginx-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  // Started by root, nginx runs its workers as another user.
  chmodSync(folder, 0o755);
  const port = await freePort();
  writeFileSync(join(folder, 'nginx.conf'), configure(`127.0.0.1:${port}`, folder));
  const env = { PATH: `${process.env.PATH}${delimiter}/usr/sbin` };
  return startListener(t, port, ['nginx', '-e', 'stderr', '-p', folder, '-c', 'nginx.conf'], { env });
}

/** Serves a copy of a folder as a plain web server does. */
export function serveWithNginx(t: Test, root: string) {
  return startNginx(t, (address, folder) => {
    cpSync(root, join(folder, 'site'), { recursive: true });
    const scratch = ['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'];
    return `
      daemon off;
      pid nginx.pid;
      events {}
      http {
        ${scratch.map((name) => `${name}_temp_path ${name};`).join(' ')}
        access_log off;
        types { text/html html; text/css css; text/xml xml; text/xsl xsl; }
        gzip on;
        gzip_types *;
        server { listen ${address}; root site; index index.html index.xml; }
      }`;
  });
}
