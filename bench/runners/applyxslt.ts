import { pathToFileURL } from 'node:url';
import bundles from '#dist/bundle-loader.cjs';
import type * as Engines from '#dist/engines/bundled.js';
import type { EngineName, Resolver } from '#dist/engines/engine.js';
import type { ResultSink } from '#dist/xml/serialize/output.js';
import { fileResolver } from '../../test/support/file-transform.js';
import { serveCommands } from './protocol.js';

const { compileStylesheet, loadStylesheet, parseXml, withTrees } = bundles.load(
  'engines.js',
) as typeof Engines;

const { read } = fileResolver;
/** The bundle has a tree store of its own, so its parser must read the documents too. */
const resolver: Resolver = {
  read,
  document(uri) {
    const resource = read(uri, 'text');
    return resource && parseXml(resource, { readEntity: (entity) => read(entity, 'entity') });
  },
};

/** Copies the result into one reused buffer, as the JVM's runner does. */
class Collector implements ResultSink {
  private buffer = Buffer.alloc(0);
  private length = 0;

  start(): void {
    this.length = 0;
  }

  write(chunk: Uint8Array): void {
    const end = this.length + chunk.length;
    if (end > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * end);
    this.buffer.set(chunk, this.length);
    this.length = end;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

const engine: EngineName = process.argv[2] === 'xslt30' ? 'xslt30' : 'xslt1';
const collector = new Collector();

await serveCommands(async (file) => {
  const request = { uris: [pathToFileURL(file).href], fromInstruction: false, engine };
  const stylesheet = await loadStylesheet(await compileStylesheet(request, { resolver }));
  return (bytes, uri) => {
    withTrees(() => stylesheet.run({ source: parseXml({ uri, bytes }), resolver }, collector));
    return collector.bytes;
  };
});
