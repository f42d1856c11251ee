// Random XSL-FO. Each stream of text, such as the flow, a cell or a footnote, has a colour of its own, by which its
// characters can be found again in the PDF.

import { master, root } from './documents.js';

export interface RandomDocument {
  fo: string;
  /** The letters of each stream. Its index is its colour. */
  streams: string[];
}

/** What the pages repeat has this colour, and is not compared. */
const REPEATED = 0;
const SYLLABLES = ['ta', 'ble', 'con', 'struc', 'tion', 'a', 'in', 'voice', 'Wy', 'łó', 'ж', 'é'];

class Generator {
  readonly streams = ['', ''];
  private ids = 0;

  constructor(private state: number) {}

  document(): string {
    const masters = ['a', 'b', 'c'].map((name) => {
      const body = `<region-body margin="24pt" column-count="${this.pick(1, 1, 2, 3)}"/>`;
      return master(
        name,
        this.pick(300, 300, 300, 420),
        this.pick(200, 200, 320),
        `${body}<region-after extent="20pt"/>`,
      );
    });
    const alternatives = [`page-position="${this.pick('first', 'last')}"`, 'odd-or-even="even"', ''].map(
      (condition, index) =>
        `<conditional-page-master-reference master-reference="${'abc'[index]}" ${condition}/>`,
    );
    const choice = `<page-sequence-master master-name="abc"><repeatable-page-master-alternatives>${alternatives.join('')}</repeatable-page-master-alternatives></page-sequence-master>`;
    const footer = `<static-content flow-name="xsl-region-after"><block><page-number/> <retrieve-marker retrieve-class-name="m"/></block></static-content>`;
    const sequences = this.some(2, () => {
      const flow = `<flow flow-name="xsl-region-body" ${this.colorOf(1)}>${this.some(8, () => this.blockLevel(1, 0))}</flow>`;
      const count = this.maybe('force-page-count', 'even', 'end-on-odd');
      return `<page-sequence master-reference="${this.pick('a', 'abc')}" ${count}>${footer}${flow}</page-sequence>`;
    });
    return root(
      `<layout-master-set>${masters.join('')}${choice}</layout-master-set>${sequences}`,
      'font-size="9pt" language="en"',
    );
  }

  /** Mulberry32. */
  private below(limit: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  }

  private pick<T>(...choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  private maybe(name: string, ...values: string[]): string {
    return this.below(8) === 0 ? ` ${name}="${this.pick(...values)}"` : '';
  }

  private some(most: number, make: () => string): string {
    return Array.from({ length: 1 + this.below(most) }, make).join('');
  }

  private colorOf(stream: number): string {
    return `color="#${stream.toString(16).padStart(6, '0')}"`;
  }

  /** An element whose content is a stream of its own. */
  private apart(name: string, properties: string, outer: number, depth: number): string {
    const stream = outer === REPEATED ? REPEATED : this.streams.push('') - 1;
    const content = this.some(2, () => this.blockLevel(stream, depth + 1));
    return `<${name} ${properties} ${this.colorOf(stream)}>${content}</${name}>`;
  }

  private words(stream: number): string {
    const word = (): string => this.some(this.pick(2, 3, 3, 4, 4, 5, 30), () => this.pick(...SYLLABLES));
    const text = this.some(
      this.pick(2, 5, 5, 40),
      () => word() + this.pick(' ', ' ', ' ', ' ', '\n', '  ', '\u00ad', '\u00a0'),
    );
    this.streams[stream] += text.replace(/\P{L}/gu, '');
    return text;
  }

  private properties(): string {
    return [
      this.maybe('id', `id${this.ids++}`),
      this.maybe('space-before', '6pt', '30pt'),
      this.maybe('space-after.optimum', '9pt'),
      this.maybe('space-after.maximum', '20pt'),
      this.maybe('padding', '3pt', '1%'),
      this.maybe('border', '1pt solid', '2pt dashed red', 'thin double'),
      this.maybe('background-color', 'silver'),
      this.maybe('margin-left', '8pt'),
      this.maybe('keep-together.within-column', 'always', '3'),
      this.maybe('keep-with-next.within-page', 'always'),
      this.maybe('keep-with-previous.within-column', 'always'),
      this.below(4) === 0
        ? this.maybe(this.pick('break-before', 'break-after'), 'page', 'column', 'odd-page')
        : '',
      this.maybe('text-align', 'justify', 'center', 'end'),
      this.maybe('font-size', '6pt', '14pt'),
      this.maybe('font-family', 'serif', 'monospace'),
      this.maybe('hyphenate', 'true'),
      this.maybe('linefeed-treatment', 'preserve'),
      this.below(3) === 0 ? this.maybe('wrap-option', 'no-wrap') : '',
    ].join('');
  }

  private inlineLevel(stream: number, depth: number): string {
    const inner = (): string => this.some(2, () => this.inlineLevel(stream, depth + 1));
    switch (depth > 3 ? 0 : this.below(22)) {
      case 1:
      case 2:
        return `<inline${this.maybe('font-weight', 'bold')}${this.maybe('padding', '2pt')}${this.maybe('id', `id${this.ids++}`)}>${inner()}</inline>`;
      case 3:
        return `<basic-link internal-destination="id${this.below(9)}">${inner()}</basic-link>`;
      case 4:
        return `<footnote><inline>*</inline>${this.apart('footnote-body', 'start-indent="0" end-indent="0"', stream, depth + 1)}</footnote>`;
      case 5:
        return this.apart(
          'float',
          `float="${this.pick('before', 'start', 'end')}" start-indent="0" end-indent="0"`,
          stream,
          depth + 1,
        );
      case 6:
        return this.pick(
          '<leader leader-pattern="dots"/>',
          `<page-number-citation ref-id="id${this.below(9)}"/>`,
          '<wrapper/>',
        );
      case 7:
      case 8:
        return this.blockLevel(stream, depth + 1);
      default:
        return this.words(stream);
    }
  }

  private blockLevel(stream: number, depth: number): string {
    switch (depth > 2 ? 0 : this.below(10)) {
      case 1:
        return this.table(stream, depth);
      case 2:
        return `<list-block${this.properties()}>${this.some(4, () => this.item(stream, depth))}</list-block>`;
      case 3: {
        const properties =
          this.properties() + this.maybe('height', '30pt') + this.maybe('reference-orientation', '90', '180');
        return `<block-container${properties}>${this.some(2, () => this.blockLevel(stream, depth + 1))}</block-container>`;
      }
      default: {
        const marker = this.below(6) === 0 ? '<marker marker-class-name="m">mark</marker>' : '';
        const content = this.below(12) === 0 ? '' : this.some(4, () => this.inlineLevel(stream, depth));
        return `<block${this.properties()}${this.maybe('span', 'all')}>${marker}${content}</block>`;
      }
    }
  }

  private item(stream: number, depth: number): string {
    const label = this.apart('list-item-label', 'end-indent="label-end()"', stream, 4);
    return `<list-item${this.properties()}>${label}${this.apart('list-item-body', 'start-indent="body-start()"', stream, depth)}</list-item>`;
  }

  private table(stream: number, depth: number): string {
    const cell = (properties: string, outer: number): string =>
      this.apart(
        'table-cell',
        `start-indent="0" end-indent="0" ${properties}${this.maybe('border', '1pt solid')}`,
        outer,
        depth + 1,
      );
    const row = (cells: string): string =>
      `<table-row${this.maybe('keep-together.within-page', 'always')}>${cells}</table-row>`;
    const rows = this.some(4, () => {
      const shape = this.below(4);
      if (shape === 0) return row(cell('number-columns-spanned="2"', stream));
      const first = row(cell(shape === 1 ? 'number-rows-spanned="2"' : '', stream) + cell('', stream));
      return shape === 1 ? first + row(cell('', stream)) : first;
    });
    const repeated = ['header', 'footer'].map((name) =>
      this.below(3) === 0
        ? `<table-${name}><table-cell ${this.colorOf(REPEATED)}><block>${name}</block></table-cell></table-${name}>`
        : '',
    );
    return `<table${this.properties()}${this.maybe('border-collapse', 'separate')}>${repeated.join('')}<table-body>${rows}</table-body></table>`;
  }
}

export function randomDocument(seed: number): RandomDocument {
  const generator = new Generator(seed);
  return { fo: generator.document(), streams: generator.streams };
}
