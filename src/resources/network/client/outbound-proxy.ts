// Which forward proxy, if any, the setting `outboundProxy` names for an origin.

import { BlockList, isIP } from 'node:net';
import { ApplyXsltError } from '../../../errors.js';
import { hostOf, portOf } from './connector.js';

export function proxyFor(origin: URL, setting: string | undefined, env = process.env): URL | undefined {
  if (setting === undefined) return undefined;
  if (setting !== 'env') return new URL(setting);

  const variable = (name: string): string => (env[name.toLowerCase()] || env[name] || '').trim();
  const name = origin.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = variable(name);
  const exceptions = variable('NO_PROXY')
    .toLowerCase()
    .split(/[\s,]+/);
  if (value === '' || exceptions.some((exception) => covers(exception, origin))) return undefined;

  const proxy = URL.parse(value.includes('://') ? value : `http://${value}`);
  if (proxy?.protocol === 'http:' || proxy?.protocol === 'https:') return proxy;
  // The value may hold a password.
  throw new ApplyXsltError(
    'upstream-failed',
    `The environment variable ${name} is not an http or https URL.`,
  );
}

/** An entry of NO_PROXY is `*`, a range such as 10.0.0.0/8, or an address or a domain, perhaps with a port. */
function covers(entry: string, origin: URL): boolean {
  if (entry === '*') return true;
  const host = hostOf(origin);
  if (entry.includes('/')) return isInRange(host, entry);

  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && Number(port) !== portOf(origin)) return false;

  const domain = name.replace(/^\*?\.|[[\]]/g, '');
  return host === domain || (domain !== '' && !isIP(host) && host.endsWith(`.${domain}`));
}

function isInRange(host: string, range: string): boolean {
  const [network, bits] = range.split('/');
  const version = isIP(network);
  const maxBits = version === 4 ? 32 : 128;
  if (version === 0 || version !== isIP(host) || !/^\d+$/.test(bits) || Number(bits) > maxBits) return false;

  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(host, family);
}
