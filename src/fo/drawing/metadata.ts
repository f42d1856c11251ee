// What the PDF says of itself, and the files that it carries. As in FOP, both are found in fo:declarations.

import { childElements } from '../../xml/children.js';
import { escapedText, XML_TEXT_ESCAPES } from '../../xml/serialize/escapes.js';
import { stringValue } from '../../xml/string-value.js';
import { nameOf } from '../../xml/tree.js';
import type { Images } from '../images/images.js';
import { quoted } from '../mistakes.js';
import type { PdfOptions } from '../options.js';
import { attributeText, type FoObject } from '../properties/objects.js';
import { uriIn } from '../properties/readers.js';
import type { HybridInvoice } from './factur-x.js';
import { type PdfFile, pdfString, type Reference } from './file.js';
import { languageOf } from './structure.js';

const NAMESPACES = {
  dc: 'http://purl.org/dc/elements/1.1/',
  pdf: 'http://ns.adobe.com/pdf/1.3/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
};
const FOP_PDF_NAMESPACE = 'http://xmlgraphics.apache.org/fop/extensions/pdf';
const PRODUCER = 'applyxslt';
/** PDF/A wants a date for each file. A clock would make each PDF of the same input differ. */
const NO_DATE = new Date(0);

/** Each entry of the information dictionary, with its property in XMP and the container of that. */
const ENTRIES: [entry: string, prefix: keyof typeof NAMESPACES, local: string, container?: 'Alt' | 'Seq'][] =
  [
    ['Title', 'dc', 'title', 'Alt'],
    ['Author', 'dc', 'creator', 'Seq'],
    ['Subject', 'dc', 'description', 'Alt'],
    ['Keywords', 'pdf', 'Keywords'],
    ['Creator', 'xmp', 'CreatorTool'],
    ['Producer', 'pdf', 'Producer'],
  ];

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

function declared(root: FoObject, uri: string, local: string): number[] {
  const elements = root
    .childrenNamed('declarations')
    .flatMap((declarations) => [...declarations.descendants(local)]);
  return elements.filter((element) => nameOf(element).uri === uri);
}

function declaredText(root: FoObject, uri: string, local: string, container: string | undefined): string {
  const [element] = declared(root, uri, local);
  if (element === undefined) return '';
  const items = childElements(element).flatMap((list) => childElements(list));
  const texts = (items.length === 0 ? [element] : items).map((item) => tidy(stringValue(item)));
  return container === 'Alt' ? texts[0] : texts.join(', ');
}

export function writeMetadata(
  root: FoObject,
  file: PdfFile,
  options: PdfOptions,
  invoice?: HybridInvoice,
): void {
  const sequence = root.child('page-sequence');
  const title = sequence?.child('title');
  const defaults: Record<string, string> = {
    Title: title === undefined ? '' : tidy(stringValue(title.node)),
  };

  const properties: string[] = [];
  for (const [entry, prefix, local, container] of ENTRIES) {
    const text =
      entry === 'Producer'
        ? PRODUCER
        : declaredText(root, NAMESPACES[prefix], local, container) || defaults[entry];
    if (!text) continue;
    file.kit.info[entry] = text;
    const escaped = escapedText(text, XML_TEXT_ESCAPES);
    const item = `<rdf:li${container === 'Alt' ? ' xml:lang="x-default"' : ''}>${escaped}</rdf:li>`;
    const value = container === undefined ? escaped : `<rdf:${container}>${item}</rdf:${container}>`;
    properties.push(`<${prefix}:${local}>${value}</${prefix}:${local}>`);
  }

  const declarations = Object.entries(NAMESPACES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  const archival = `<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance></rdf:Description>`;
  const packet = `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" ${declarations.join(' ')}>${properties.join('\n')}</rdf:Description>
${options.profile === undefined ? '' : archival}${invoice?.metadata ?? ''}
</rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>`;
  const metadata = file.kit.ref({ Type: 'Metadata', Subtype: 'XML' });
  metadata.compress = false;
  metadata.end(Buffer.from(packet));

  const language = languageOf(root) ?? (sequence && languageOf(sequence));
  Object.assign(file.catalog, {
    Metadata: metadata,
    Lang: language && pdfString(language),
  });
  if (file.kit.info.Title !== undefined)
    file.catalog.ViewerPreferences = file.kit.ref({ DisplayDocTitle: true });
}

/** Attaches the source, and the files of FOP's pdf:embedded-file. Returns them by their names. */
export function attachFiles(
  root: FoObject,
  file: PdfFile,
  images: Images,
  { attachment }: PdfOptions,
  invoice?: HybridInvoice,
): Map<string, Reference> {
  const attached = new Map<string, Reference>();
  const attach = (
    name: string,
    bytes: Uint8Array,
    type: string,
    relationship: string,
    description: string,
  ): void => {
    if (attached.has(name) || bytes.length === 0) return;
    const modifiedDate = invoice?.issued ?? NO_DATE;
    const reference = file.kit.file(bytes, { name, type, relationship, description, modifiedDate });
    attached.set(name, reference);
  };

  if (attachment !== undefined) {
    const description = invoice === undefined ? 'The source of this document' : 'The invoice as data';
    attach(
      invoice?.fileName ?? attachment.name,
      attachment.bytes,
      'text/xml',
      invoice?.relationship ?? 'Source',
      description,
    );
  }
  for (const element of declared(root, FOP_PDF_NAMESPACE, 'embedded-file')) {
    const source = uriIn(attributeText(element, 'src') ?? '');
    const name =
      attributeText(element, 'filename') || source.slice(source.lastIndexOf('/') + 1).slice(0, 100);
    const resource = images.read(source, images.basesAt(element));
    const type = /^data:([\w.+-]+\/[\w.+-]+)/.exec(source)?.[1] ?? 'application/octet-stream';
    if (resource === undefined)
      root.warnings.about(element, `names the file ${quoted(source)}, which was not found`);
    else attach(name, resource.bytes, type, 'Supplement', attributeText(element, 'description') ?? name);
  }
  return attached;
}
