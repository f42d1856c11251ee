import { createReadStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { loading } from '../../config/problems.js';
import { Catalogs } from '../../resources/catalogs.js';
import { contentOf } from '../../resources/content.js';
import type { Content, Reader } from '../../resources/gate.js';
import { LocalFiles } from '../../resources/gates/local-files.js';

const SYSTEM_CATALOG = '/etc/xml/catalog';

/** A pipe or a device, such as /dev/null or what a shell makes of `<(command)`. */
export function isStream(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** What `transform` reads: local files, the local copies that catalogs give for URLs, and pipes. */
export class UserFiles extends LocalFiles {
  private readonly piped = new Map<string, Content>();

  /** Without `catalog`, they are those that xsltproc would use. */
  constructor(catalog?: string[]) {
    let catalogs = catalog && loading(() => Catalogs.named(catalog));
    super(
      process.cwd(),
      () => (catalogs ??= Catalogs.listedIn(process.env.XML_CATALOG_FILES ?? SYSTEM_CATALOG)),
    );
  }

  /** Gives the reference for a name on the command line. A pipe counts as a file in the working directory. */
  async open(name: string): Promise<string> {
    if (name !== '-' && !isStream(name)) return name;
    const reference = name === '-' ? name : `(${name.replaceAll('/', ' ').trim()})`;
    const uri = this.locate(reference);
    if (!this.piped.has(uri)) {
      const bytes = await buffer(name === '-' ? process.stdin : createReadStream(name));
      this.piped.set(uri, { ...(await contentOf(uri, { bytes })), onDisk: true });
    }
    return reference;
  }

  override readerFor(): Reader {
    const reader = super.readerFor();
    return {
      ...reader,
      read: (uri, purpose) => this.piped.get(uri) ?? reader.read(uri, purpose),
    };
  }
}
