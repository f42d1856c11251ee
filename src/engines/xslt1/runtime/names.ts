// The computed names that XSLT 1.0 treats more leniently than later versions do.

import type { Warning } from '../../../errors.js';
import { fail } from '../../../runtime/fail.js';
import { clarkName } from '../../../xml/names.js';
import { splitQName } from '../../../xml/qname.js';
import { replaceEach } from '../../../xml/replace.js';
import type { Receiver } from '../../../xml/serialize/receiver.js';
import { type Namespaces, uriOfPrefix } from '../../shared/names.js';

export { commentText, NameMaker, scopeWith } from '../../shared/names.js';

/** A QName argument of a function as `{uri}local`. */
export function expandName(lexical: string, namespaces: Namespaces, usesDefault: boolean): string {
  const { prefix, local } =
    splitQName(lexical.trim()) ?? fail('XTDE1390', `"${lexical}" is not a valid name.`);
  if (prefix === '') return clarkName((usesDefault && namespaces.get('')) || '', local);
  return clarkName(
    uriOfPrefix(prefix, namespaces) ?? fail('XTDE1390', `The prefix of "${lexical}" is not declared.`),
    local,
  );
}

/** XSLT 1.0 §7.3. The name `xml` passes, as in libxslt: some stylesheets write their declaration that way. */
export function writeInstruction(
  out: Receiver,
  name: string,
  text: string,
  run: { warn(warning: Warning): void },
): void {
  const parts = splitQName(name.trim());
  if (parts?.prefix === '') return out.instruction(parts.local, replaceEach(text, /\?>/g, '? >'));
  const message = `"${name}" is not a valid name for a processing instruction; it is left out.`;
  run.warn({ w3cCode: 'XTDE0890', message });
}
