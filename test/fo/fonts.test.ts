import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import t from 'tap';
import { blocks, document, format } from './documents.js';
import { Pdf, textsIn } from './reader.js';

const require = createRequire(import.meta.url);
const cousine = (manner) =>
  readFileSync(require.resolve(`@expo-google-fonts/cousine/${manner}/Cousine_${manner}.ttf`));
const shown = (flow, options) =>
  textsIn(format(document(flow, { width: 300, height: 200 }), options).pdf).flat();
const fontsOf = (flow, options) => shown(flow, options).map(({ font }) => font);

t.test('the standard fonts are not embedded', async (t) => {
  const flow = [
    'font-family="serif"',
    'font="italic bold 9pt sans-serif"',
    'font-weight="700"',
    'font-family="Gill Sans, Helvetica"',
  ]
    .map((properties) => blocks('a', properties))
    .join('');
  t.same(fontsOf(flow), ['Times-Roman', 'Helvetica-BoldOblique', 'Courier-Bold', 'Helvetica']);
  t.same(new Pdf(format(document(flow)).pdf).with('FontFile'), []);
  t.same(fontsOf(blocks('€‚ŸÿžŠ™'), { fontUris: () => t.fail('no folder is needed') }), ['Courier']);
  t.match(shown(blocks('€‚ŸÿžŠ™')), [{ text: '€‚ŸÿžŠ™' }]);
});

t.test("widths are those of Adobe's metrics", async (t) => {
  // In Helvetica, W is 944, é 556, € 556, ÿ 500, Ÿ 667 and þ 556 thousandths wide.
  t.match(shown(blocks('Wé€ÿŸþ', 'font-family="Helvetica" text-align="end"')), [{ x: 300 - 37.79 }]);
});

t.test('a missing character comes from a font like the one that lacks it', async (t) => {
  t.match(shown(blocks('Łódź Ωμέγα Жук ✓', 'font-family="serif"')), [
    { text: 'Łódź', font: /Tinos/ },
    { text: 'Ωμέγα', font: /Tinos/ },
    { text: 'Жук', font: /Tinos/ },
    { text: '✓', font: 'DejaVuSans' },
  ]);
  t.match(shown(blocks('e\u0301')), [{ text: 'é', font: 'Courier' }]);
});

t.test('what no font has is a box that can still be copied', async (t) => {
  const { pdf, warnings } = format(document(blocks('日本𠮷')));
  t.equal(
    textsIn(pdf)[0]
      .map(({ text }) => text)
      .join(''),
    '日本𠮷',
  );
  t.match(warnings, { length: 1, 0: /U\+65E5/ });
});

t.test('Hebrew runs from right to left, and Arabic letters join', async (t) => {
  t.same(
    shown('<block>a אבג דה b</block>').map(({ text }) => text),
    ['a', 'הד', 'גבא', 'b'],
  );
  const glyphsOf = (text) => {
    const pdf = new Pdf(format(document(blocks(text))).pdf);
    return new Set(/\[<(\w+)>/.exec(pdf.contentOf(pdf.pages[0]))[1].match(/..../g).slice(0, 3));
  };
  t.equal(glyphsOf('ببب').size, 3, 'an initial, a medial and a final form');
});

t.test("the operator's fonts are found by their family or their folder", async (t) => {
  const files = {
    'fonts/house/a.ttf': cousine('400Regular'),
    'fonts/house/b.ttf': cousine('700Bold'),
    'fonts/bad.ttf': 'no font',
  };
  const options = { files, fontUris: () => Object.keys(files).map((name) => `file:///${name}`) };
  const flow = blocks('a', 'font-family="House"') + blocks('a', `font-family="'House'" font-weight="600"`);
  t.same(fontsOf(flow, options), ['Cousine-Regular', 'Cousine-Bold']);
  t.match(format(document(flow), options).warnings, { length: 1, 0: /bad\.ttf is not used/ });

  files['fonts/house/a.ttf'] = cousine('400Regular_Italic');
  t.same(
    fontsOf(blocks('a', 'font-family="house" font-style="italic"'), options),
    ['Cousine-Italic'],
    'a file changes',
  );
});

t.test('a font that cannot be embedded is passed over', async (t) => {
  const woff2 = readFileSync(
    require.resolve('@fontsource/dejavu-sans/files/dejavu-sans-latin-400-normal.woff2'),
  );
  for (const bytes of [woff2, cousine('700Bold').subarray(0, 50_000)]) {
    const options = { files: { 'house/a': bytes }, fontUris: () => ['file:///house/a'] };
    const { pdf, warnings } = format(document(blocks('é', 'font-family="house, serif"')), options);
    t.match(textsIn(pdf), [[{ text: 'é', font: 'Times-Roman' }]]);
    t.match(warnings, { length: 1, 0: /is not used/ });
  }
});

t.test('PDF/A embeds fonts that fill the same room', async (t) => {
  const flow = ['serif', 'sans-serif', 'monospace']
    .map(
      (family) =>
        `<block font-family="${family}" text-align="center">${'To the office, AVAST! '.repeat(6)}</block>`,
    )
    .join('');
  const places = (options) => shown(flow, options).map(({ text, x, y }) => [text, x, y]);
  t.same(places({ profile: 'PDF/A-3b' }), places({}));
  const pdf = new Pdf(format(document(flow), { profile: 'PDF/A-3b' }).pdf);
  t.equal(pdf.with('/FontFile2').length, 3);
  t.same(pdf.with('/Subtype /Type1'), []);
});
