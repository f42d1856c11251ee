// Real XSL-FO: what public stylesheets make of their own samples, FOP's own files, and any folder.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chain, compile, type Stylesheet } from '#dist/library/index.js';
import { decodeXmlToUtf8 } from '#dist/xml/decode.js';
import { declaringUtf8 } from '#dist/xml/xml-text.js';
import { addFile } from '../site.js';

export interface FoDocument {
  name: string;
  fo: string;
  /** The folder of its images. */
  base: string;
}

export interface FoSet {
  documents: FoDocument[];
  /** A folder for us, and a fop.xconf that names the same fonts. */
  fonts?: string;
  configuration?: string;
}

interface Source {
  /** Within the folder of checkouts. */
  needs: string[];
  make(...paths: string[]): Promise<FoSet>;
}

const DOCBOOK = '/usr/share/xml/docbook/stylesheet/docbook-xsl/fo/docbook.xsl';

const native = (file: string): Promise<Stylesheet> => compile(pathToFileURL(file), { engine: 'native' });

function filesIn(folder: string, extension: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => join(folder, name));
}

function documentsOf(folder: string, extension: string, make: (file: string) => string): FoDocument[] {
  return filesIn(folder, extension).map((file) => ({
    name: relative(folder, file).slice(0, -extension.length),
    fo: declaringUtf8(make(file)),
    base: dirname(file),
  }));
}

/** Only the fonts and the tagging of a project's fop.xconf. Its fonts are looked for by their names in one folder. */
function configurationOf(file: string, fonts: string): string {
  const original = readFileSync(file, 'utf8');
  const fileOf = (url: string): string => filesIn(fonts, basename(url))[0];
  const entries = (original.match(/<font .*?<\/font>/gs) ?? []).map((entry) =>
    entry.replace(/embed-url="([^"]*)"/, (_, url: string) => `embed-url="${pathToFileURL(fileOf(url))}"`),
  );
  const tagging = /<accessibility>.*?<\/accessibility>/.exec(original)?.[0] ?? '';
  const renderer = `<renderer mime="application/pdf"><fonts>${entries.join('')}</fonts></renderer>`;
  return addFile(
    `fo${resolve(file)}`,
    `<fop version="1.0">${tagging}<renderers>${renderer}</renderers></fop>`,
  );
}

async function xrechnung(
  stylesheets: string,
  invoices: string,
  fonts: string,
  configuration: string,
): Promise<FoSet> {
  const names = ['xr-pdf', 'cii-xr', 'ubl-creditnote-xr', 'ubl-invoice-xr'];
  const [layout, cii, creditNote, ubl] = await Promise.all(
    names.map((name) => native(join(stylesheets, `${name}.xsl`))),
  );
  const documents = documentsOf(invoices, '.xml', (file) => {
    const root = /<(?:\w+:)?(CrossIndustryInvoice|CreditNote|Invoice)[\s>]/.exec(
      readFileSync(file, 'utf8'),
    )![1];
    const reader = { CrossIndustryInvoice: cii, CreditNote: creditNote }[root] ?? ubl;
    return chain(reader, layout).transform(pathToFileURL(file), { parameters: { foengine: 'fop' } }).text;
  });
  return { documents, fonts, configuration: configurationOf(configuration, fonts) };
}

async function ksef(project: string): Promise<FoSet> {
  const [main, test] = ['main', 'test'].map((part) => join(project, 'src', part, 'resources'));
  const uri = (path: string): string => pathToFileURL(join(main, path)).href;
  const catalogs = [join(main, 'catalog.xml')];
  const documents: FoDocument[] = [];
  for (const form of ['fa2', 'fa3', 'fa_rr']) {
    // The project's Java passes the labels.
    const stylesheet = await compile(
      `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:import href="${uri(`templates/${form}/ksef_invoice.xsl`)}"/>
        <xsl:param name="labels" select="document('${uri('i18n/labels.xml')}')"/>
      </xsl:stylesheet>`,
      { engine: 'native', catalogs },
    );
    const made = documentsOf(
      join(test, 'faktury', form),
      '.xml',
      (file) => stylesheet.transform(pathToFileURL(file)).text,
    );
    documents.push(...made.map((one) => ({ ...one, name: `${form}/${one.name}` })));
  }

  // The stylesheets call the family "sans", so that must be the name of its folder.
  const [copy] = ['Regular', 'Semibold', 'Bold'].map((weight) =>
    addFile(
      `fo/ksef/sans/OpenSans-${weight}.ttf`,
      readFileSync(join(project, `fonts/OpenSans-${weight}.ttf`)),
    ),
  );
  return {
    documents,
    fonts: dirname(copy),
    configuration: configurationOf(join(test, 'fop.xconf'), dirname(copy)),
  };
}

async function docbook(...books: string[]): Promise<FoSet> {
  const stylesheet = await native(DOCBOOK);
  const options = {
    xinclude: true,
    onMessage: () => {},
    parameters: { 'fop1.extensions': 1, 'paper.type': 'A4' },
  };
  const documents = books.map((file) => ({
    name: basename(file, '.xml'),
    fo: declaringUtf8(stylesheet.transform(pathToFileURL(file), options).text),
    base: dirname(file),
  }));
  return { documents };
}

async function layoutCases(folder: string): Promise<FoSet> {
  const stylesheet = await native(join(folder, 'testcase2fo.xsl'));
  const documents = documentsOf(
    join(folder, 'standard-testcases'),
    '.xml',
    (file) => stylesheet.transform(pathToFileURL(file)).text,
  );
  return { documents: documents.map((one) => ({ ...one, base: folder })) };
}

export async function folderOfFo(folder: string): Promise<FoSet> {
  const read = (file: string): string => {
    const bytes = decodeXmlToUtf8({ uri: pathToFileURL(file).href, bytes: readFileSync(file) });
    return Buffer.from(bytes).toString();
  };
  const documents = documentsOf(resolve(folder), '.fo', read);
  const [fonts, configuration] = ['fonts', 'fop.xconf'].map((name) => resolve(folder, name));
  if (!existsSync(fonts) || !existsSync(configuration)) return { documents };
  return { documents, fonts, configuration: configurationOf(configuration, fonts) };
}

const INVOICES = 'xrechnung-testsuite/src/test';
const MUSTANG = 'mustangproject/library/src/main/resources';

export const FO_SOURCES: Record<string, Source> = {
  xrechnung: {
    needs: [
      'xrechnung-visualization/src/xsl',
      INVOICES,
      'xrechnung-visualization/conf/fonts',
      'xrechnung-visualization/conf/fop.xconf',
    ],
    make: xrechnung,
  },
  mustang: {
    needs: [`${MUSTANG}/stylesheets`, INVOICES, `${MUSTANG}/fonts`, `${MUSTANG}/fop-config.xconf`],
    make: xrechnung,
  },
  ksef: { needs: ['ksef-fop'], make: ksef },
  docbook: {
    needs: ['sag', 'adg', 'mwg'].map(
      (guide) => `linux-pam/doc/${guide}/Linux-PAM_${guide.toUpperCase()}.xml`,
    ),
    make: docbook,
  },
  'fop-examples': { needs: ['xmlgraphics-fop/fop/examples/fo'], make: folderOfFo },
  'fop-cases': { needs: ['xmlgraphics-fop/fop/test/layoutengine'], make: layoutCases },
};

/** Nothing if its files are not among the checkouts. */
export function foSet(name: string, checkouts = ''): Promise<FoSet> | undefined {
  const paths = FO_SOURCES[name].needs.map((path) => resolve(checkouts, path));
  return paths.every((path) => existsSync(path)) ? FO_SOURCES[name].make(...paths) : undefined;
}
