import { outputEncoding } from '../../../xml/serialize/encoding.js';
import type { OutputProperties } from '../../../xml/serialize/output.js';
import type { ElementReader } from './element-reader.js';

/** What one xsl:output says (XSLT 1.0 §16), without the attributes that it leaves out. */
export function readOutput(reader: ElementReader): OutputProperties {
  const cdataSectionElements = reader.names('cdata-section-elements', true);
  const properties: OutputProperties = {
    method: readMethod(reader),
    version: reader.optional('version')?.trim(),
    encoding: readEncoding(reader),
    omitXmlDeclaration: reader.flag('omit-xml-declaration'),
    standalone: reader.flag('standalone'),
    doctypePublic: reader.optional('doctype-public'),
    doctypeSystem: reader.optional('doctype-system'),
    cdataSectionElements: cdataSectionElements.length > 0 ? cdataSectionElements : undefined,
    indent: reader.flag('indent'),
    mediaType: reader.optional('media-type'),
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}

function readMethod(reader: ElementReader): OutputProperties['method'] {
  const method = reader.optional('method')?.trim();
  if (method === undefined || method === 'xml' || method === 'html' || method === 'text') return method;
  reader.inherited.diagnostics.hintsAtLaterXslt = true;
  if (method === 'xhtml') return method;
  if (method === 'json' || method === 'adaptive') reader.inherited.diagnostics.needsLaterXslt = true;
  reader.warn('XTSE1570', `The output method "${method}" is not available; it is ignored.`);
  return undefined;
}

function readEncoding(reader: ElementReader): string | undefined {
  const label = reader.optional('encoding')?.trim();
  if (label === undefined || outputEncoding(label) !== undefined) return label;
  reader.warn('SESU0007', `The output encoding "${label}" is not available; UTF-8 is used.`);
  return 'UTF-8';
}
