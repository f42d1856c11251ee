// Names this build by its code, so that no two builds can give different bytes under one entity tag.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMPILED = fileURLToPath(new URL('../', import.meta.url));

/** The bundles only repeat the modules, and an installation may lack them. */
const MODULE = /^(?!bundles\/).*\.c?js$/;

let digest: string | undefined;

function digestOfFiles(): string {
  // npm may rewrite other members of the manifest when it packs it.
  const { version, dependencies } = JSON.parse(readFileSync(join(COMPILED, '../package.json'), 'utf8'));
  const hash = createHash('sha256').update(JSON.stringify([version, dependencies]));
  const names = readdirSync(COMPILED, { recursive: true, encoding: 'utf8' }).map((name) =>
    name.replaceAll('\\', '/'),
  );
  for (const name of names.filter((name) => MODULE.test(name)).sort()) {
    hash.update(`${name}\0`).update(readFileSync(join(COMPILED, name)));
  }
  return hash.digest('base64url').slice(0, 27);
}

/** It depends on no path, time or version of Node, so replicas of one build agree. */
export function buildDigest(): string {
  digest ??= digestOfFiles();
  return digest;
}
