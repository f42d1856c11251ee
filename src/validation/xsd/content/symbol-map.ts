/** A map by the number of a name or character. Most are nearly always asked the same, so the last is kept at hand. */
export class SymbolMap<Value> {
  private lastSymbol = -1;
  private lastValue: Value | undefined = undefined;
  private readonly bySymbol = new Map<number, Value>();

  get size(): number {
    return this.bySymbol.size;
  }

  get(symbol: number): Value | undefined {
    if (symbol !== this.lastSymbol) {
      this.lastSymbol = symbol;
      this.lastValue = this.bySymbol.get(symbol);
    }
    return this.lastValue;
  }

  set(symbol: number, value: Value): void {
    this.lastSymbol = symbol;
    this.lastValue = value;
    this.bySymbol.set(symbol, value);
  }
}
