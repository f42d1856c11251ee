// The flags that every command has for reading and compiling.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { ENGINE_CHOICES, type EngineChoice } from '../engines/engine.js';
import { PDF_PROFILES, type PdfChoices } from '../transform/pdf/choices.js';
import { XSD_VERSIONS } from '../validation/validator.js';

export function repeatable(flags: string, description: string): Option {
  const option = new Option(flags, `${description} (repeatable)`);
  return option.argParser((value, earlier: string[] = []) => [...earlier, value]);
}

export function engineOption(): Option {
  return new Option('--engine <NAME>', 'override the choice of engine').choices(ENGINE_CHOICES);
}

export function xsdVersionOption(): Option {
  return new Option(
    '--xsd-version <VERSION>',
    'the version of XSD (default: 1.0, unless the schema uses 1.1)',
  ).choices(XSD_VERSIONS);
}

export function xincludeOption(): Option {
  return new Option('--xinclude', 'process XInclude in the documents');
}

function staticParameterOption(): Option {
  return new Option(
    '--static-param <NAME=VALUE>',
    'set a static parameter of XSLT 3.0 (repeatable)',
  ).argParser((text, earlier?: Record<string, string>) => {
    // The URI in {uri}name may have an equals sign of its own.
    const [, name, value] = /^((?:\{[^}]*\})?[^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
    return { ...earlier, [name]: value };
  });
}

export function catalogOption(): Option {
  return repeatable('--catalog <FILE>', 'an XML catalog, in place of those in XML_CATALOG_FILES');
}

export function addScenarioOptions(command: Command): void {
  command
    .addOption(
      repeatable('-s, --scenarios <FILE>', "check documents by a scenarios.xml of KoSIT's validator"),
    )
    .addOption(repeatable('-r, --repository <DIR>', 'where its resources are, if not beside it'));
}

/** Adds the flags of the commands that run stylesheets. */
export function addStylesheetOptions(command: Command): void {
  command
    .addOption(engineOption())
    .addOption(xincludeOption())
    .addOption(staticParameterOption())
    .addOption(catalogOption())
    .option('--extensions <FILE>', 'a JavaScript module with extension functions')
    .option('--assertions', 'check xsl:assert');
}

export function addPdfOptions(command: Command): void {
  command
    .addOption(new Option('--format <FORMAT>', 'format a result that is XSL-FO').choices(['pdf']))
    .addOption(repeatable('--pdf-fonts <DIR>', 'a folder of fonts for PDF'))
    .addOption(
      new Option('--pdf-profile <PROFILE>', 'a standard that the PDF keeps to').choices(PDF_PROFILES),
    )
    .option('--pdf-attach-source', 'attach the XML to its PDF, as in Factur-X');
}

export interface PdfFlags {
  format?: 'pdf';
  pdfFonts?: string[];
  pdfProfile?: PdfChoices['profile'];
  pdfAttachSource?: boolean;
}

export interface StylesheetFlags {
  engine?: EngineChoice;
  xinclude?: boolean;
  staticParam?: Record<string, string>;
  catalog?: string[];
  extensions?: string;
  assertions?: boolean;
}

/** Renames the flags that are not called as their settings are. */
export function asSettings(
  flags: StylesheetFlags & PdfFlags & { xsltprocessor?: boolean },
): Record<string, unknown> {
  const { staticParam, catalog, xsltprocessor, pdfFonts, pdfProfile, pdfAttachSource, ...others } = flags;
  const hasPdfFlags = (pdfFonts ?? pdfProfile ?? pdfAttachSource) !== undefined;
  const pdf = hasPdfFlags
    ? { fonts: pdfFonts, profile: pdfProfile, attachSource: pdfAttachSource }
    : undefined;
  return { ...others, staticParameters: staticParam, catalogs: catalog, xsltProcessor: xsltprocessor, pdf };
}
