import { duration, ratio, size } from '../report/numbers.js';
import type { Context } from './section.js';

export type Cost = [seconds: number, bytes: number];

/** Compares the cost of each chosen case with its cost at a quarter of the size. */
export async function measureQuadrupling(
  cases: Record<string, { count: number }>,
  costOf: (name: string, count: number, context: Context) => Promise<Cost>,
  context: Context,
): Promise<void> {
  const rows: string[][] = [];
  for (const name of Object.keys(cases).filter(context.isChosen)) {
    const { count } = cases[name];
    const [smallTime, smallMemory] = await costOf(name, count / 4, context);
    const [time, memory] = await costOf(name, count, context);
    rows.push([
      name,
      count.toLocaleString('en'),
      duration(time),
      ratio(time / smallTime),
      size(memory),
      ratio(memory / smallMemory),
    ]);
    context.findings.target(`${name}: time at four times the size`, time / smallTime, { atMost: 6 });
  }
  context.findings.table(
    ['Case', 'Size', 'Time', '× a quarter of the size', 'Peak memory', '× a quarter of the size'],
    rows,
  );
}
