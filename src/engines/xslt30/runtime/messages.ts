// The documents and error codes of xsl:message and xsl:assert (XSLT 3.0 §23).

import { ERROR_NAMESPACE, fail, type XPathError } from '../../../xdm/errors.js';
import { type FunctionItem, QNameValue } from '../../../xdm/items.js';
import { DocumentOutput } from '../../../xdm/output/output.js';
import { serializeToString } from '../../../xdm/serialize/result.js';
import type { QName } from '../../../xml/names.js';
import type { Literal } from '../../../xml/serialize/packed.js';
import { stringValue } from '../../../xml/string-value.js';
import type { Namespaces } from '../../shared/names.js';
import { resolveName } from '../names.js';

/** Authors often send an attribute or a map, which no document can hold. They are shown as text. */
export class MessageOutput extends DocumentOutput {
  override attribute(name: QName, value: string): void {
    if (this.isAtTop()) this.item(value);
    else super.attribute(name, value);
  }

  override attributeFrom(name: QName, node: number): void {
    this.attribute(name, stringValue(node));
  }

  override literalAttribute(name: QName, { value }: Literal): void {
    this.attribute(name, value);
  }

  protected override functionItem(item: FunctionItem): void {
    if (item.members !== undefined) super.functionItem(item);
    else this.item(serializeToString([item], { method: 'adaptive' }));
  }
}

/** Stands in for a message whose content failed. */
export function messageAbout({ message }: XPathError): number {
  const out = new DocumentOutput(undefined);
  out.text(`The content of xsl:message failed: ${message}`);
  return out.finish();
}

/** The error-code of xsl:message or xsl:assert. One that is not a name gives way to the default. */
export function errorCodeOf(text: string, namespaces: Namespaces, fallback: string): QNameValue {
  try {
    const { prefix, local, uri } = resolveName(text, namespaces, '', (message) => fail(fallback, message));
    return new QNameValue(prefix, local, uri);
  } catch {
    return new QNameValue('err', fallback, ERROR_NAMESPACE);
  }
}
