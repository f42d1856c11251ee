// Sources for our own workloads. The same seed gives the same bytes on every machine.

const WORDS = (
  'harbour tide rope anchor ferry signal chart north pilot cargo lantern quay buoy channel mast ' +
  'weather crew winch keel dock the of and with café naïve Ærø R&amp;D'
).split(' ');
const REGIONS = ['Baltic', 'Biscay', 'Channel', 'Faroe', 'Irish', 'Malin', 'Tyne', 'Viking'];
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export class Random {
  private state = 20_011;

  /** Park and Miller's generator. */
  below(limit: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return this.state % limit;
  }

  pick(choices: string[]): string {
    return choices[this.below(choices.length)];
  }

  words(count: number): string {
    return repeat(count, () => this.pick(WORDS), ' ');
  }

  date(): string {
    return new Date(Date.UTC(2020, 0, 1 + this.below(1500))).toISOString().slice(0, 10);
  }

  price(): string {
    return (this.below(50_000) / 100).toFixed(2);
  }
}

export function repeat(count: number, item: (index: number) => string, separator = ''): string {
  return Array.from({ length: count }, (_, index) => item(index)).join(separator);
}

export function feed(entries: number): string {
  const random = new Random();
  const entry = (index: number): string => `
  <entry>
    <id>urn:entry:${index}</id>
    <title>${random.words(6)}</title>
    <link rel="alternate" href="https://example.org/posts/${index}?from=feed&amp;page=1"/>
    <updated>${random.date()}T08:00:00Z</updated>
    ${repeat(1 + random.below(3), () => `<category term="${random.pick(REGIONS)}"/>`)}
    <summary>${random.words(70)}</summary>
  </entry>`;
  return `${DECLARATION}<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Harbour notices</title>${repeat(entries, entry)}\n</feed>\n`;
}

export function sitemap(urls: number): string {
  const random = new Random();
  const url = (index: number): string => `
  <url>
    <loc>https://example.org/${random.pick(REGIONS)}/${index}.html</loc>
    <lastmod>${random.date()}</lastmod>
    <changefreq>${random.pick(['daily', 'weekly', 'monthly'])}</changefreq>
    <priority>0.${1 + random.below(9)}</priority>
  </url>`;
  return `${DECLARATION}<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">${repeat(urls, url)}\n</urlset>\n`;
}

/** Orders, until the document has about this many bytes. */
export function orders(bytes: number): string {
  const random = new Random();
  const line = (): string =>
    `\n    <line sku="${1000 + random.below(200)}" quantity="${1 + random.below(9)}" price="${random.price()}">${random.words(4)}</line>`;
  const parts = [`${DECLARATION}<orders>`];
  for (let length = 0; length < bytes; length += Buffer.byteLength(parts[parts.length - 1])) {
    parts.push(`
  <order id="${parts.length}" region="${random.pick(REGIONS)}" status="${random.pick(['paid', 'open', 'late'])}">
    <date>${random.date()}</date>
    <customer>${random.words(2)}</customer>${repeat(1 + random.below(4), line)}
  </order>`);
  }
  return `${parts.join('')}\n</orders>\n`;
}

/** One long run of siblings: items, in groups of about four, with a heading before every tenth. */
export function flatList(items: number): string {
  const random = new Random();
  const item = (index: number): string =>
    (index % 10 === 0 ? `<head>${index}</head>` : '') +
    `<item id="i${index}" group="g${random.below(Math.ceil(items / 4))}" rank="${random.below(1e6)}"/>`;
  return `${DECLARATION}<list>${repeat(items, item)}</list>\n`;
}
