import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH. */
function program(name) {
  const [newest] = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).sort((a, b) => +b - +a) : [];
  return newest === undefined ? name : join(DEBIAN_VERSIONS, newest, 'bin', name);
}

/** PostgreSQL does not run as root. */
function account() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

/**
 * Starts a server of the test's own on a Unix socket, runs `setup` and gives the connection string. With `tlsPort` it
 * also listens on loopback, with a self-signed certificate.
 */
export async function startPostgres(t, setup, tlsPort?) {
  const folder = mkdtempSync(join(tmpdir(), 'applyxslt-pg-'));
  const user = account();
  if (user !== undefined) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' } as const;
  const data = join(folder, 'data');
  execFileSync(
    program('initdb'),
    ['-D', data, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N'],
    options,
  );
  const flags = ['-D', data, '-k', folder, '-F', '-c', 'listen_addresses=', '-c', 'timezone=UTC'];
  if (tlsPort !== undefined) {
    const request =
      'req -x509 -newkey rsa:2048 -nodes -keyout server.key -out server.crt -subj /CN=localhost';
    execFileSync('openssl', request.split(' '), { ...options, cwd: data });
    flags.push('-l', '-h', '127.0.0.1', '-p', String(tlsPort));
  }
  const server = spawn(program('postgres'), flags, options);
  const exited = once(server, 'exit');
  t.teardown(async () => {
    server.kill('SIGINT');
    await exited;
    rmSync(folder, { recursive: true });
  });

  const connectionString = `postgresql://test@localhost:${tlsPort ?? 5432}/postgres?host=${encodeURIComponent(folder)}`;
  for (;;) {
    const client = new pg.Client({ connectionString });
    try {
      await client.connect();
    } catch (error) {
      if (server.exitCode !== null) throw error;
      await delay(50);
      continue;
    }
    await client.query(setup).finally(() => client.end());
    return connectionString;
  }
}
