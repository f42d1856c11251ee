// SaxonJS treats an xsl:result-document without href as one more file, and does not say how it serialized it. So
// such an instruction is given an href that spells out its attributes, value templates and all. One that has an href
// reports them in a message instead, which leaves current-output-uri() as it is.

import { XSLT_NAMESPACE } from '../../xml/names.js';
import { NOWHERE as PRINCIPAL_URI } from '../shared/result-documents.js';
import type { DomNode } from './saxonjs.js';

const REPORTED = ['format', 'method', 'media-type', 'encoding'];

const REPORT_NAMESPACE = 'urn:applyxslt:result-document';

export function principalHref(attributes: ReadonlyMap<string, string>): string {
  const present = REPORTED.filter((name) => attributes.has(name));
  return `${PRINCIPAL_URI}?${present.map((name) => `${name}=${attributes.get(name)}`).join('&')}`;
}

/** The evaluated attributes, if `uri` is that of the principal result. */
export function principalAttributes(uri: string): Record<string, string> | undefined {
  if (uri !== PRINCIPAL_URI && !uri.startsWith(`${PRINCIPAL_URI}?`)) return undefined;
  // A plus sign, as in application/atom+xml, is not a space here.
  const query = new URLSearchParams(new URL(uri).search.replaceAll('+', '%2B'));
  return Object.fromEntries([...query].map(([name, value]) => [name, value.trim()]));
}

/** The first instruction for the content of a secondary result. `escaped` writes an attribute's value. */
export function reportOf(attributes: ReadonlyMap<string, string>, escaped: (text: string) => string): string {
  const present = ['href', ...REPORTED].filter((name) => attributes.has(name));
  const written = present.map((name) => ` ${name}="${escaped(attributes.get(name)!)}"`).join('');
  const report = `<report xmlns="${REPORT_NAMESPACE}"${written}/>`;
  return `<message xmlns="${XSLT_NAMESPACE}">${report}</message>`;
}

/** The evaluated attributes, if the message is such a report. */
export function reportedAttributes({ firstChild: report }: DomNode): Record<string, string> | undefined {
  if (report?.namespaceURI !== REPORT_NAMESPACE) return undefined;
  return Object.fromEntries(Array.from(report.attributes, (node) => [node.nodeName, node.nodeValue!.trim()]));
}
