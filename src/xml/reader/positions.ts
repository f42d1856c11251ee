import type { DocumentFacts } from '../tree.js';
import type { Scanner } from './scanner.js';

/** Fills `DocumentFacts.positions`. A node of another kind gets the place of the element or attribute after it. */
export class Positions {
  private readonly lines: number[] = [];
  private readonly columns: number[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly root: number,
    facts: DocumentFacts,
  ) {
    facts.positions = { lines: this.lines, columns: this.columns };
  }

  record(node: number, at: number): void {
    const { source, offset } = this.scanner.locate(at);
    const { line, column } = source.lines.moveTo(offset);
    while (this.lines.length <= node - this.root) {
      this.lines.push(line);
      this.columns.push(column);
    }
  }
}
