// The XML declaration and the document type, as libxslt writes them.

import type { OutputProperties } from './output.js';

const W3C = 'http://www.w3.org/TR';
const html401 = (kind: string, dtd: string): [string, string] => [
  `-//W3C//DTD HTML 4.01${kind}//EN`,
  `${W3C}/${dtd}.dtd`,
];
const REC_401 = '1999/REC-html401-19991224';

// In libxslt an html `version` asks for a doctype, and so sets the layout mode that pages were designed in.
const IDS_OF_HTML_VERSION = new Map<string, [string?, string?]>([
  ['5', []],
  ['4.01frame', html401(' Frameset', `${REC_401}/frameset`)],
  ['4.01strict', html401('', `${REC_401}/strict`)],
  ['4.01trans', html401(' Transitional', `${REC_401}/loose`)],
  ['4.01', html401(' Transitional', `${REC_401}/loose`)],
  ['4.0strict', html401('', 'html4/strict')],
  ['4.0trans', html401(' Transitional', 'html4/loose')],
  ['4.0frame', html401(' Frameset', 'html4/frameset')],
  ['4.0', html401(' Transitional', 'html4/loose')],
  ['3.2', ['-//W3C//DTD HTML 3.2//EN']],
]);
const IDS_OF_OTHER_VERSIONS = ['-//W3C//DTD HTML 4.0 Transitional//EN', `${W3C}/REC-html40/loose.dtd`];

const XHTML1_PUBLIC_ID = /^-\/\/W3C\/\/DTD XHTML 1\.0 (Strict|Transitional|Frameset)\/\/EN$/;
const XHTML1_SYSTEM_ID =
  /^http:\/\/www\.w3\.org\/TR\/xhtml1\/DTD\/xhtml1-(strict|transitional|frameset)\.dtd$/;

export const quoted = (id: string): string => (id.includes('"') ? `'${id}'` : `"${id}"`);

function doctype(root: string, publicId: string | undefined, systemId: string | undefined): string {
  const system = systemId === undefined ? '' : ` ${quoted(systemId)}`;
  const ids = publicId === undefined ? system && ` SYSTEM${system}` : ` PUBLIC ${quoted(publicId)}${system}`;
  return `<!DOCTYPE ${root}${ids}>\n`;
}

export function htmlDoctype({ doctypePublic, doctypeSystem, version }: OutputProperties): string {
  if (doctypePublic === undefined && doctypeSystem === 'about:legacy-compat') return '<!DOCTYPE html>\n';
  if (doctypePublic !== undefined || doctypeSystem !== undefined) {
    return doctype('html', doctypePublic, doctypeSystem);
  }
  if (version === undefined) return '';
  const [publicId, systemId] = IDS_OF_HTML_VERSION.get(version.toLowerCase()) ?? IDS_OF_OTHER_VERSIONS;
  return doctype('html', publicId, systemId);
}

export function xmlDoctype({ doctypePublic, doctypeSystem }: OutputProperties, root: string): string {
  if (doctypePublic === undefined && doctypeSystem === undefined) return '';
  return doctype(root, doctypePublic, doctypeSystem ?? '');
}

export function xmlDeclaration(
  { omitXmlDeclaration, version, standalone }: OutputProperties,
  encoding: string,
): string {
  if (omitXmlDeclaration) return '';
  const standaloneAttribute =
    typeof standalone !== 'boolean' ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `<?xml version="${version === '1.1' ? version : '1.0'}" encoding="${encoding}"${standaloneAttribute}?>\n`;
}

/** Such a result follows XHTML 1.0 Appendix C, so that it can be read as HTML too. */
export function hasXhtmlDoctype({ doctypePublic, doctypeSystem }: OutputProperties): boolean {
  return (
    (doctypePublic !== undefined && XHTML1_PUBLIC_ID.test(doctypePublic)) ||
    (doctypeSystem !== undefined && XHTML1_SYSTEM_ID.test(doctypeSystem))
  );
}
