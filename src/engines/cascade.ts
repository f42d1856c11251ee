import { XSLT_NAMESPACE } from '../xml/names.js';
import { escapedText, XML_ATTRIBUTE_ESCAPES } from '../xml/serialize/escapes.js';
import { type CompileContext, withRead } from './engine.js';

/** A stylesheet that imports several in order, and a context in which it can be read. */
export function cascade(uris: string[], context: CompileContext): { uri: string; context: CompileContext } {
  const uri = new URL('.cascade.xsl', uris[0]).href;
  const imports = uris
    .map((href) => `<import href="${escapedText(href, XML_ATTRIBUTE_ESCAPES)}"/>`)
    .join('\n');
  const bytes = Buffer.from(
    `<stylesheet version="1.0" xmlns="${XSLT_NAMESPACE}">\n${imports}\n</stylesheet>`,
  );
  const read: CompileContext['resolver']['read'] = (wanted, purpose) =>
    wanted === uri ? { uri, bytes } : context.resolver.read(wanted, purpose);
  return { uri, context: { ...context, resolver: withRead(context.resolver, read) } };
}
