import { join } from 'node:path';
import t from 'tap';
import { defaultSqlSource } from '#dist/resources/settings.js';
import { startPostgres } from '../support/postgres.js';
import { freePort } from '../support/processes.js';
import { transformerOf } from '../support/transformer.js';

t.test('sslmode=require verifies the certificate, and the two documented ways connect', async (t) => {
  const port = await freePort();
  const folder = new URL(await startPostgres(t, 'SELECT 1', port)).searchParams.get('host');
  const warnings = [];
  process.on('warning', (warning) => warnings.push(warning.message));
  const options = {
    strict: '',
    root: `&sslrootcert=${join(folder, 'data/server.crt')}`,
    libpq: '&uselibpqcompat=true',
  };
  const sources = {};
  for (const [name, more] of Object.entries(options)) {
    process.env[name] = `postgresql://test@localhost:${port}/postgres?sslmode=require${more}`;
    const query = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    sources[name] = { type: 'sql', ...defaultSqlSource, connectionEnv: name, query };
  }
  const routes = Object.keys(sources).map((source) => ({ path: `/${source}`, source }));
  const { text } = transformerOf(t, {}, { sources, routes });
  const get = (path) => text(undefined, undefined, { entry: 'own-url', path, select: 'string(//ssl)' });
  await t.rejects(get('/strict'), { code: 'upstream-failed', message: /sslrootcert/ });
  t.same([await get('/root'), await get('/libpq'), warnings], ['true', 'true', []]);
});
