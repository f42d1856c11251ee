import { statSync } from 'node:fs';
import { Command, type ParseOptionsResult } from 'commander';
import type { ParameterInput } from '../transform/request.js';
import type { TransformFlags } from './authoring/transform-document.js';
import { addPdfOptions, addStylesheetOptions } from './engine-flags.js';

/** xsltproc's parameter flags take two values each, which commander cannot express. */
class TransformCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const parameters = new Map<string, ParameterInput>();
    const rest: string[] = [];
    const queue = [...args];
    while (queue.length > 0 && queue[0] !== '--') {
      const flag = queue.shift()!;
      if (/^--(string)?param=/.test(flag)) this.error(`error: write '${flag.split('=')[0]} NAME VALUE'`);
      if (flag !== '--param' && flag !== '--stringparam') {
        rest.push(flag);
        continue;
      }
      if (queue.length < 2) this.error(`error: option '${flag}' takes a name and a value`);
      const [name, value] = queue.splice(0, 2);
      parameters.set(name, flag === '--param' ? { xpath: value } : value);
    }
    this.setOptionValue('parameters', parameters);
    return super.parseOptions([...rest, ...queue]);
  }
}

export const transformCommand = new TransformCommand('transform')
  .description('transform one document and print the result')
  .argument('[DOC]', 'an XML file, or - for standard input; without it, the run starts at a named template')
  .option(
    '--xsl <FILE>',
    "the stylesheet, in place of the document's own; repeat it to chain several",
    (file, earlier: string[] = []) => [...earlier, file],
  )
  .option('--stringparam <NAME VALUE>', 'set a parameter to a string')
  .option('--param <NAME XPATH>', 'set a parameter to the value of an XPath expression')
  .option('-o, --output <FILE>', 'write the result to FILE, which is replaced only on success')
  .option('--out-dir <DIR>', 'write the results of xsl:result-document and exsl:document into DIR')
  .option('--select <XPATH>', 'transform, or print, only this part of the document')
  .option('--media <MEDIUM>', "choose among the document's stylesheets by medium")
  .option('--template <NAME>', 'start with this named template (default without DOC: xsl:initial-template)')
  .option('--mode <NAME>', 'start in this mode')
  .option('--allow-javascript', 'let the stylesheet use the ixsl and js namespaces of SaxonJS')
  .allowExcessArguments()
  .action(async (document: string | undefined, flags: TransformFlags, command: Command) => {
    // xsltproc takes the stylesheet as its first argument.
    if (command.args.length > 1) command.error('error: name one document, and its stylesheet with --xsl');
    if (document === undefined && flags.xsl === undefined) {
      command.error('error: name a document, or - for standard input, or a stylesheet with --xsl');
    }
    if (flags.format === 'pdf' && flags.output === undefined && process.stdout.isTTY)
      command.error('error: a PDF is not for a terminal, so name a file with --output');
    const missing = flags.pdfFonts?.find(
      (folder) => !statSync(folder, { throwIfNoEntry: false })?.isDirectory(),
    );
    if (missing !== undefined) command.error(`error: --pdf-fonts takes a folder, and ${missing} is none`);
    const { transformDocument } = await import('./authoring/transform-document.js');
    process.exitCode = await transformDocument(document, flags);
  });
addStylesheetOptions(transformCommand);
addPdfOptions(transformCommand);
