// Tells a schema's language by its root element. Each language's code is loaded when it is first needed.

import type { CompileContext, CompiledStylesheet } from '../engines/engine.js';
import { compileStylesheet, loadStylesheet } from '../engines/index.js';
import { XSL_VERSION } from '../engines/shared/modules.js';
import { ApplyXsltError } from '../errors.js';
import { isXsl, lexicalName, type OutlineElement } from '../xml/outline.js';
import { percentDecode } from '../xml/platform.js';
import { RNG_NAMESPACE, XSD_NAMESPACE } from './grammar/modules.js';
import { SchemaFiles } from './schema-files.js';
import { isSch } from './schematron/assemble.js';
import { compileSchematron } from './schematron/compile.js';
import { loadSchematron } from './schematron/run.js';
import { svrlValidator } from './svrl-stylesheet.js';
import { type CompiledSchema, type SchemaChoices, schemaFault, type Validator } from './validator.js';

const OLD_SCHEMATRON_NAMESPACE = 'http://www.ascc.net/xml/schematron';
const NOT_IN_XML = /\.(rnc|dtd)$/i;

const grammars = (): Promise<typeof import('./grammar/index.js')> => import('./grammar/index.js');

/** A fragment in `reference` names a Schematron phase, in place of `phase`. */
export async function compileSchema(
  reference: string,
  context: CompileContext,
  { engine = 'native', phase }: SchemaChoices,
): Promise<CompiledSchema> {
  const [uri, fragment] = reference.split('#');
  if (NOT_IN_XML.test(uri))
    throw schemaFault({ file: uri }, 'DTDs and compact RELAX NG are not supported. Convert it with Trang.');
  const files = new SchemaFiles(context);
  try {
    const top = files.read(uri);
    if (top === undefined)
      throw new ApplyXsltError('schema-not-found', `The schema ${uri} does not exist.`, { file: uri });
    if (isSch(top, 'schema'))
      return await compileSchematron(uri, top, files, {
        phase: fragment ? percentDecode(fragment) : phase,
        engine,
      });
    if (fragment) throw schemaFault({ file: uri }, 'Only a Schematron schema has phases to choose with "#".');
    if (top.name.uri === RNG_NAMESPACE)
      return await (await grammars()).compileGrammar(uri, 'rng', top, files);
    if (top.name.uri === XSD_NAMESPACE)
      return await (await grammars()).compileGrammar(uri, 'xsd', top, files);
    if (!isXsl(top) && !top.attributes.has(XSL_VERSION)) throw notASchema(top);
    const compiled = await compileStylesheet({ uris: [uri], fromInstruction: false, engine }, context);
    return { ...compiled, language: 'svrl', parameters: [], program: JSON.stringify(compiled) };
  } catch (error) {
    throw asSchemaFault(error, uri);
  }
}

export async function loadSchema({ language, uri, program }: CompiledSchema): Promise<Validator> {
  if (language === 'schematron') return loadSchematron(program);
  if (language === 'svrl')
    return svrlValidator(uri, await loadStylesheet(JSON.parse(program) as CompiledStylesheet));
  return (await grammars()).loadGrammar(language, program);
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
