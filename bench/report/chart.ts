// Ratios as bars on a logarithmic scale, so that half the speed and twice the speed look equally far from 1.

import { ratio } from './numbers.js';

export interface Chart {
  title: string;
  peer: string;
  bars: { label: string; value: number }[];
}

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [720, 120, 30, 76, 16];
const [FASTER, SLOWER, INK, GRID] = ['#1f6fb2', '#c4551b', '#1f2328', '#d8dee4'];

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escaped(content)}</text>`;
}

export function chartSvg({ title, peer, bars }: Chart): string {
  const powers = bars.map(({ value }) => Math.log2(value));
  // The margin leaves room for the figure at the end of the longest bar.
  const lowest = Math.floor(Math.min(0, ...powers) - 0.4);
  const highest = Math.ceil(Math.max(0, ...powers) + 0.4);
  const xOf = (power: number): number =>
    Math.round(LEFT + ((power - lowest) / (highest - lowest)) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + bars.length * ROW;

  const grid = Array.from({ length: highest - lowest + 1 }, (_, index) => lowest + index).flatMap((power) => [
    `<path d="M${xOf(power)} ${TOP - 4}V${bottom}" stroke="${power === 0 ? INK : GRID}"/>`,
    text(xOf(power), TOP - 10, `${2 ** power}×`, 'text-anchor="middle"'),
  ]);
  const rows = bars
    .toSorted((a, b) => b.value - a.value)
    .flatMap(({ label, value }, index) => {
      const [y, end, isFaster] = [TOP + index * ROW, xOf(Math.log2(value)), value >= 1];
      return [
        text(LEFT - 10, y + 11, label, 'text-anchor="end"'),
        `<path d="M${xOf(0)} ${y + 7}H${end}" stroke-width="11" stroke="${isFaster ? FASTER : SLOWER}"/>`,
        text(end + (isFaster ? 4 : -4), y + 11, ratio(value), isFaster ? '' : 'text-anchor="end"'),
      ];
    });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 16}" viewBox="0 0 ${WIDTH} ${bottom + 16}" role="img" font-family="sans-serif" font-size="11" fill="${INK}">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 24, title, 'font-size="15" font-weight="bold"'),
    text(16, 42, `Right of 1×, applyxslt is faster than ${peer}. The scale is logarithmic.`),
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
