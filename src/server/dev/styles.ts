/** The workbench's layout: the form and the explanations at the side, and the result beside or below them. */
export const WORKBENCH_STYLE = `
* { box-sizing: border-box }
body { display: grid; grid-template: 100vh / 22rem minmax(0, 1fr); font-size: .875rem; line-height: 1.45 }
aside { padding: 1rem 1.25rem 2rem; background: var(--band); border-right: 1px solid var(--rule); overflow: auto }
aside .notes li { background: var(--paper) }
h1 { margin-bottom: .75rem; font-size: 1.15rem }
h1 span { font-weight: 400; color: var(--faint) }
h2 { margin: 1.5rem 0 .4rem; font-size: .72rem; letter-spacing: .06em; text-transform: uppercase; color: var(--faint) }
form label { display: block; margin: .65rem 0 .2rem; font-weight: 600 }
form :is(input, select, textarea, button) { display: block; width: 100%; min-height: 2.15rem; padding: .35rem .55rem; border: 1px solid var(--rule); border-radius: .4rem; background: var(--paper); color: inherit }
form :is(input, select, button) { font: inherit }
textarea { resize: vertical }
summary { margin: .25rem 0; color: var(--blue); cursor: pointer }
#upload { margin-top: .35rem }
#choices button { margin-top: .8rem; border: 0; background: var(--blue); color: var(--paper); font-weight: 600; cursor: pointer }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 .6rem }
.badge { padding: .1rem .5rem; border-radius: 1rem; background: var(--rule); font-size: .75rem; white-space: nowrap }
#timings { width: 100%; border-spacing: 0 .15rem; font-variant-numeric: tabular-nums }
#timings th { width: 5rem; font-weight: 400; text-align: left }
#timings td:last-child { width: 5rem; text-align: right; white-space: nowrap }
#timings i { display: block; min-width: 2px; height: .45rem; border-radius: .25rem; background: var(--blue) }
#timings tr:last-child i { background: var(--faint) }
#files { margin: 0; padding: 0; list-style: none }
main { display: flex; flex-direction: column; min-height: 0; padding: 0 }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 0 1rem; padding: 0 1.25rem; background: none; line-height: 3rem }
header span { margin-left: auto; color: var(--faint) }
nav { display: flex; gap: 1.25rem }
nav label { font-weight: 600; color: var(--faint); cursor: pointer }
nav label:has(:checked) { color: inherit; box-shadow: inset 0 -2px var(--blue) }
nav label:has(:focus-visible) { outline: auto }
nav input { position: absolute; opacity: 0 }
.failed { color: var(--red) }
article { padding: .5rem 1.25rem; overflow: auto }
article > p { margin: 1rem 0; font-size: 1.05rem }
#rendered, #source, #input { flex: 1; width: 100%; min-height: 0; border: 0; overflow: auto }
#rendered { background: #fff; color-scheme: light }
:is(#source, #input) > p { padding: 0 1.25rem }
main:not(:has([value=rendered]:checked)) :is(#rendered, #failure), main:not(:has([value=source]:checked)) #source,
main:not(:has([value=document]:checked)) #input { display: none }
@media (max-width: 46rem) {
  body { display: block }
  main { height: 100vh }
  header { line-height: 2.25rem }
  header span { margin-left: 0 }
}
`;
