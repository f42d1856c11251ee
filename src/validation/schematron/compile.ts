// ISO Schematron (ISO/IEC 19757-3): assemble, resolve, write XSLT, and hand that to an engine.

import type { CompileContext, CompiledStylesheet } from '../../engines/engine.js';
import { compileStylesheet } from '../../engines/index.js';
import type { OutlineElement } from '../../xml/outline.js';
import { writeMapped } from '../mapped-xml.js';
import type { SchemaFiles } from '../schema-files.js';
import { type CompiledSchema, type SchemaChoices, traitsOf } from '../validator.js';
import { assemble } from './assemble.js';
import { StylesheetWriter, type TableEntry } from './generate.js';
import { readModel } from './model.js';
import { inSchema, type SourceMap, withSchemaPlace } from './source-map.js';

export interface SchematronProgram {
  stylesheet: CompiledStylesheet;
  table: TableEntry[];
  assertionIds: StylesheetWriter['assertionIds'];
  map: SourceMap;
}

export async function compileSchematron(
  uri: string,
  top: OutlineElement,
  files: SchemaFiles,
  { phase, engine }: SchemaChoices,
): Promise<CompiledSchema> {
  const writer = new StylesheetWriter(readModel(assemble(top, files), phase));
  const { text, places } = writeMapped(writer.write());
  const map: SourceMap = { uri: new URL('.schematron.xsl', uri).href, places };
  const { resolver } = files.context;
  const read: CompileContext['resolver']['read'] = (wanted, purpose) => {
    if (wanted !== map.uri) return resolver.read(wanted, purpose);
    // The stylesheet deserves only the trust that all its sources have.
    if (purpose !== 'module') for (const source of files.uris) resolver.read(source, purpose);
    return { uri: map.uri, bytes: Buffer.from(text) };
  };
  let stylesheet: CompiledStylesheet;
  try {
    stylesheet = await compileStylesheet(
      { uris: [map.uri], fromInstruction: false, engine },
      { ...files.context, resolver: { read } },
    );
  } catch (error) {
    throw withSchemaPlace(error, map);
  }
  return {
    ...traitsOf(stylesheet),
    language: 'schematron',
    uri,
    warnings: [...files.warnings, ...stylesheet.warnings.map((warning) => inSchema(warning, map))],
    program: JSON.stringify({
      stylesheet,
      table: writer.table,
      assertionIds: writer.assertionIds,
      map,
    } satisfies SchematronProgram),
  };
}
