const WIDTH = 30;
const REDRAW_MILLISECONDS = 50;

/** A bar on the last line of standard error, if that is a terminal. */
export class ProgressBar {
  private done = 0;
  private drawnAt = 0;

  constructor(private readonly total: number) {}

  advance(): void {
    this.done++;
    if (performance.now() - this.drawnAt > REDRAW_MILLISECONDS) this.draw();
  }

  /** Prints above the bar. */
  print(text: string): void {
    if (text === '') return;
    this.erase();
    process.stderr.write(text);
    this.draw();
  }

  erase(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private draw(): void {
    if (!process.stderr.isTTY) return;
    this.drawnAt = performance.now();
    const filled = '█'.repeat(Math.round((WIDTH * this.done) / this.total));
    process.stderr.write(`\r${filled.padEnd(WIDTH, '░')} ${this.done}/${this.total}\x1b[K`);
  }
}
