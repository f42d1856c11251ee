/** For listings, failures and notes, on error pages and in the workbench. */
export const DIAGNOSIS_STYLE = `
:root {
  --line: light-dark(#dcdfe5, #333842); --faint: light-dark(#626a78, #9aa3b2); --panel: light-dark(#f5f6f8, #1b1e24);
  --accent: light-dark(#2458c5, #82aaff); --bad: light-dark(#c22f2f, #ff8585);
}
a { color: var(--accent) }
code, pre, textarea, .listing, figcaption { font: .8125rem/1.6 ui-monospace, Menlo, Consolas, monospace }
.listing { padding: .5rem 0; tab-size: 4 }
.listing div { display: flex; padding-right: 1rem }
.listing div::before { content: attr(data-line); flex: 0 0 3.25rem; padding-right: 1rem; text-align: right; color: var(--faint) }
.listing code { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 0 }
.listing .at { background: #e5484d22; box-shadow: inset 3px 0 var(--bad) }
.caret { border-left: 2px solid var(--bad); margin: 0 -1px }
.tag { color: var(--accent) }
.name { color: light-dark(#8a4b00, #e5b567) }
.value { color: light-dark(#17703a, #8fd19e) }
.comment, .place { color: var(--faint) }
.place { font-size: .8125rem }
.offence { margin: 1rem 0; border: 1px solid var(--line); border-radius: .5rem; overflow: hidden }
.offence figcaption { padding: .5rem 1rem; background: var(--panel); overflow-wrap: anywhere }
.offence pre { margin: 0; padding: 1rem; border-radius: 0; background: none; overflow: auto }
.frames, .notes { margin: 0; padding: 0; list-style: none }
.frames li { padding: .5rem 0 0; border-top: 1px solid var(--line); font-size: .875rem }
.notes li { margin: .4rem 0; padding: .1rem .7rem; border-left: 3px solid var(--accent); white-space: pre-wrap; overflow-wrap: anywhere }
.notes .place { display: block }
.warnings li { border-color: #e09b00 }
`;

export const WORKBENCH_STYLE = `
:root { color-scheme: light dark; font: 1rem/1.45 system-ui, sans-serif }
* { box-sizing: border-box }
body { display: grid; grid-template: 100vh / 22rem minmax(0, 1fr); margin: 0; font-size: .875rem }
aside { padding: 1rem 1.25rem 2rem; background: var(--panel); border-right: 1px solid var(--line); overflow: auto }
aside p { margin: .3rem 0; overflow-wrap: anywhere }
h1 { margin: 0 0 .75rem; font-size: 1.1rem }
h1 span { font-weight: 400; color: var(--faint) }
h2 { margin: 1.5rem 0 .4rem; font-size: .72rem; letter-spacing: .06em; text-transform: uppercase; color: var(--faint) }
form label { display: block; margin: .65rem 0 .2rem; font-weight: 600 }
form :is(input, select, textarea, button) { display: block; width: 100%; min-height: 2.15rem; padding: .35rem .55rem; border: 1px solid var(--line); border-radius: .4rem; background: Canvas; color: inherit }
form :is(input, select, button) { font: inherit }
textarea { resize: vertical }
#choices button { margin-top: .8rem; border: 0; background: var(--accent); color: Canvas; font-weight: 600; cursor: pointer }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: .6rem }
.badge { padding: .1rem .5rem; border-radius: 1rem; background: #8883; font-size: .75rem; white-space: nowrap }
#timings { width: 100%; border-spacing: 0 .15rem; font-variant-numeric: tabular-nums }
#timings th { width: 5rem; font-weight: 400; text-align: left }
#timings td:last-child { width: 5rem; text-align: right; white-space: nowrap }
#timings i { display: block; min-width: 2px; height: .45rem; border-radius: .25rem; background: var(--accent) }
#timings tr:last-child i { background: var(--faint) }
#files { margin: 0; padding: 0; list-style: none; overflow-wrap: anywhere }
main { display: flex; flex-direction: column; min-height: 0 }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 0 1rem; min-height: 3rem; padding: 0 1.25rem; border-bottom: 1px solid var(--line) }
header span { margin-left: auto; color: var(--faint) }
nav { display: flex; align-items: center; gap: 1.25rem; height: 3rem }
nav label { line-height: 3rem; font-weight: 600; color: var(--faint); cursor: pointer }
nav label:has(:checked) { color: inherit; box-shadow: inset 0 -2px var(--accent) }
nav label:has(:focus-visible) { outline: auto }
nav input { position: absolute; opacity: 0 }
.failed { color: var(--bad) }
article { padding: .5rem 1.25rem; overflow: auto }
article > p { font-size: 1.05rem; overflow-wrap: anywhere }
#rendered, #source { flex: 1; width: 100%; min-height: 0; border: 0; overflow: auto }
#rendered { background: #fff; color-scheme: light }
#source > p { padding: 0 1.25rem }
main:has([value=source]:checked) #rendered, main:has([value=rendered]:checked) #source { display: none }
@media (max-width: 46rem) {
  body { display: block }
  main { height: 100vh }
}
`;
