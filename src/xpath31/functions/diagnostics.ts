// fn:error and fn:trace (F&O 3.1 §3).

import { describeItem, XPathError } from '../../xdm/errors.js';
import { isAtomic, type QNameValue, type Sequence } from '../../xdm/items.js';
import { Effects } from '../effects.js';
import { define, defineAt } from './definition.js';

const MAX_TRACED_ITEMS = 100;

function raise(code?: QNameValue, description?: string, value?: Sequence): never {
  throw new XPathError(code ?? 'FOER0000', description ?? 'The stylesheet called error().', value);
}

function traceText(items: Sequence, label: string | undefined): string {
  const shown = items
    .slice(0, MAX_TRACED_ITEMS)
    .map((item) => (isAtomic(item) ? item.toString() : describeItem(item)));
  if (items.length > shown.length) shown.push(`and ${items.length - shown.length} more`);
  const text = items.length === 0 ? 'an empty sequence' : shown.join(', ');
  return label === undefined ? text : `${label}: ${text}`;
}

export const diagnosticFunctions = [
  define('fn:error([xs:QName?[, xs:string[, item()*]]]) as item()*', raise, { effects: Effects.Acts }),
  defineAt(
    'fn:trace(item()*[, xs:string]) as item()*',
    (site) => (items: Sequence, label?: string) => {
      site.run.trace(traceText(items, label));
      return items;
    },
    { effects: Effects.Acts },
  ),
];
