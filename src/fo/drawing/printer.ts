// Draws each page as it comes. A line that cites a later page is drawn at the end, in a second content stream.

import type { Fonts } from '../fonts/selection.js';
import type { Images } from '../images/images.js';
import type { Line } from '../lines/line.js';
import type { PdfOptions } from '../options.js';
import { type Area, combined, type GroupArea, type LineArea, type Page } from '../pages/areas.js';
import type { References } from '../pages/references.js';
import type { FoObject } from '../properties/objects.js';
import { Backgrounds, bordersOf, pathOf } from './boxes.js';
import { type HybridInvoice, hybridInvoiceOf } from './factur-x.js';
import { PdfFile, pdfString, points, type Reference } from './file.js';
import { asArtifact, paintLine, type Surface, type Tools } from './lines.js';
import { attachFiles, writeMetadata } from './metadata.js';
import { Navigation } from './navigation.js';
import { Pictures } from './pictures.js';
import { Structure } from './structure.js';
import { PdfFonts } from './text.js';

/** Operators, or a line that waits. */
type Part = Buffer | (() => Buffer);

export interface PrinterResources {
  fonts: Fonts;
  images: Images;
  references: References;
}

const bytesOf = (operators: string): Buffer => Buffer.from(operators, 'latin1');

export class Printer {
  private readonly file: PdfFile;
  private readonly tools: Tools;
  private readonly references: References;
  private readonly invoice: HybridInvoice | undefined;
  private readonly unfinished: { page: Reference; parts: Part[] }[] = [];
  private readonly labels: string[] = [];
  /** Of the page that is being drawn. */
  private parts: Part[] = [];
  private operators = '';
  /** Collapsed borders reach into the next row, so they wait until its background has been painted. */
  private borders = '';

  constructor(
    private readonly root: FoObject,
    { fonts, images, references }: PrinterResources,
    private readonly options: PdfOptions,
    write: (bytes: Uint8Array) => void,
  ) {
    const file = new PdfFile(options.profile !== undefined, write);
    const pictures = new Pictures({ file, fonts, images });
    this.file = file;
    this.references = references;
    this.invoice = options.attachment && hybridInvoiceOf(options.attachment.document);
    this.tools = {
      fonts: new PdfFonts(file),
      pictures,
      backgrounds: new Backgrounds(images, pictures),
      structure: new Structure(file),
      navigation: new Navigation(file, references, attachFiles(root, file, images, options, this.invoice)),
    };
  }

  print(page: Page): void {
    const reference = this.file.addPage(page.width, page.height);
    const tagged = this.tools.structure.startPage(page.index, reference);
    this.labels.push(page.label);
    this.parts = [];
    this.operators = `1 0 0 -1 0 ${points(page.height)} cm\n`;
    this.draw(page.areas, { page: tagged, matrix: [1, 0, 0, -1, 0, page.height], isArtifact: false });
    this.tools.structure.endPage(tagged);

    const [first, ...rest] = [...this.parts, bytesOf(this.operators)];
    reference.data.Contents = [this.file.object({}, first as Buffer)];
    if (rest.length > 0) this.unfinished.push({ page: reference, parts: rest });
  }

  end(): void {
    const { file, tools, labels } = this;
    for (const { page, parts } of this.unfinished) {
      const bytes = Buffer.concat(parts.map((part) => (typeof part === 'function' ? part() : part)));
      (page.data.Contents as Reference[]).push(file.object({}, bytes));
    }
    if (labels.some((label, index) => label !== String(index + 1))) {
      file.catalog.PageLabels = { Nums: labels.flatMap((label, index) => [index, { P: pdfString(label) }]) };
    }
    tools.navigation.end(this.root);
    tools.structure.end();
    writeMetadata(this.root, file, this.options, this.invoice);
    file.end();
  }

  private draw(areas: Area[], surface: Surface): void {
    const outerBorders = this.borders;
    this.borders = '';
    for (const area of areas) {
      if (area.kind === 'line') this.drawLine(area, surface);
      else if (area.kind === 'group') this.drawGroup(area, surface);
      else if (area.kind === 'box') {
        const borders = bordersOf(area);
        if (area.isCollapsed) this.borders += borders;
        this.operators += asArtifact(
          this.tools.backgrounds.of(area) + (area.isCollapsed ? '' : borders),
          surface,
        );
      } else if (!surface.isArtifact) {
        this.tools.structure.reserve(area.object, surface.page, false);
      }
    }
    this.operators += asArtifact(this.borders, surface);
    this.borders = outerBorders;
  }

  private drawGroup({ areas, clip, matrix, isArtifact }: GroupArea, outer: Surface): void {
    if (areas.length === 0) return;
    const startsArtifact = isArtifact === true && !outer.isArtifact;
    this.operators += startsArtifact ? '/Artifact BMC q ' : 'q ';
    if (clip !== undefined) this.operators += `${pathOf(clip)} W n `;
    if (matrix !== undefined)
      this.operators += `${matrix
        .slice(0, 4)
        .map((factor) => Number(factor.toFixed(5)))
        .join(' ')} ${points(matrix[4])} ${points(matrix[5])} cm\n`;

    this.draw(areas, {
      page: outer.page,
      matrix: matrix === undefined ? outer.matrix : combined(outer.matrix, matrix),
      isArtifact: outer.isArtifact || startsArtifact,
    });
    this.operators += startsArtifact ? 'Q EMC\n' : 'Q\n';
  }

  private drawLine(area: LineArea, surface: Surface): void {
    const { line } = area;
    const { structure } = this.tools;
    const turn = ++structure.turn;
    if (this.fillFields(line, surface)) {
      this.operators += paintLine(area, surface, this.tools);
      return;
    }

    if (!surface.isArtifact) structure.reserve(line.root.object, surface.page, true);
    this.parts.push(bytesOf(this.operators), () => {
      structure.turn = turn;
      this.fillFields(line, surface);
      return bytesOf(paintLine(area, surface, this.tools));
    });
    this.operators = '';
  }

  /** Gives a line's page numbers their text. Returns whether all are known. */
  private fillFields(line: Line, { page }: Surface): boolean {
    let areKnown = true;
    for (const item of line.items) {
      if (item.kind !== 'field') continue;
      const { object, fonts } = item.span;
      const text = object.name === 'page-number' ? this.labels[page.index] : this.references.cited(object);
      item.run = text ? fonts.run(text) : undefined;
      item.width = item.run === undefined ? 0 : item.span.widthOf(item.run);
      if (text === undefined) areKnown = false;
    }
    return areKnown;
  }
}
