// Tells a schema's language by its root element. Each language's code is loaded when it is first needed.

import type { CompileContext } from '../engines/engine.js';
import { compileStylesheet } from '../engines/index.js';
import { XSL_VERSION } from '../engines/shared/modules.js';
import { ApplyXsltError } from '../errors.js';
import { XSD_NAMESPACE } from '../xml/names.js';
import { isXsl, lexicalName, type OutlineElement } from '../xml/outline.js';
import { percentDecode } from '../xml/platform.js';
import { compileGrammar, loadGrammar } from './grammars.js';
import { RNG_NAMESPACE } from './relaxng/modules.js';
import { SchemaFiles } from './schema-files.js';
import { isSch } from './schematron/assemble.js';
import { compileSchematron } from './schematron/compile.js';
import { OLD_SCHEMATRON_NAMESPACE } from './schematron/embedded.js';
import { loadSchematron } from './schematron/run.js';
import { loadSvrlStylesheet } from './svrl-stylesheet.js';
import {
  type CompiledSchema,
  type SchemaChoices,
  schemaFault,
  traitsOf,
  type Validator,
} from './validator.js';

const NOT_IN_XML = /\.(rnc|dtd)$/i;

/** A fragment in `reference` names a Schematron phase, in place of `phase`. */
export async function compileSchema(
  reference: string,
  context: CompileContext,
  { engine = 'native', phase, xsdVersion, companions }: SchemaChoices,
): Promise<CompiledSchema> {
  const [uri, fragment] = reference.split('#');
  if (NOT_IN_XML.test(uri))
    throw schemaFault({ file: uri }, 'DTDs and compact RELAX NG are not supported. Convert it with Trang.');
  const files = new SchemaFiles(context);
  try {
    const top = files.readSchema(uri);
    if (isSch(top, 'schema'))
      return await compileSchematron(uri, top, files, {
        phase: fragment ? percentDecode(fragment) : phase,
        engine,
      });
    if (fragment) throw schemaFault({ file: uri }, 'Only a Schematron schema has phases to choose with "#".');
    if (top.name.uri === RNG_NAMESPACE) return await compileGrammar(uri, 'rng', top, files, { engine });
    if (top.name.uri === XSD_NAMESPACE)
      return await compileGrammar(uri, 'xsd', top, files, { engine, xsdVersion, companions });
    if (!isXsl(top) && !top.attributes.has(XSL_VERSION)) throw notASchema(top);
    const compiled = await compileStylesheet({ uris: [uri], fromInstruction: false, engine }, context);
    return {
      ...traitsOf(compiled),
      language: 'svrl',
      uri,
      warnings: compiled.warnings,
      program: JSON.stringify(compiled),
    };
  } catch (error) {
    throw asSchemaFault(error, uri);
  }
}

export async function loadSchema(compiled: CompiledSchema): Promise<Validator> {
  const { language, program } = compiled;
  if (language === 'schematron') return loadSchematron(program);
  return language === 'svrl' ? loadSvrlStylesheet(program) : loadGrammar(compiled);
}

function notASchema({ name, origin }: OutlineElement): ApplyXsltError {
  const message =
    name.uri === OLD_SCHEMATRON_NAMESPACE
      ? 'This is Schematron 1.5, and only ISO Schematron is supported.'
      : `This is not a schema. Its root element, ${lexicalName(name)}, is not that of XSD, RELAX NG, ISO Schematron or XSLT.`;
  return schemaFault(origin.place, message);
}

function asSchemaFault(error: unknown, file: string): unknown {
  if (error instanceof RangeError)
    return schemaFault({ file }, 'The schema is too large or too deeply nested.');
  const isFault =
    error instanceof ApplyXsltError && ['document-malformed', 'stylesheet-invalid'].includes(error.code);
  return isFault ? new ApplyXsltError('schema-invalid', error.message, error.details) : error;
}
