import { COLOURS, type Scheme } from '../../../domain/colours.ts';

const variables = (scheme: Scheme): string =>
  Object.entries(COLOURS[scheme])
    .map(([name, colour]) => `--${name}: ${colour};`)
    .join(' ');

export const STYLESHEET = `:root { color-scheme: light dark; ${variables('light')} --ground: var(--paper); }
@media (prefers-color-scheme: dark) { :root { ${variables('dark')} --ground: var(--page); } }
* { box-sizing: border-box; }
body {
  max-width: 46rem; margin: 0 auto; padding: 1.5rem 1.25rem 3rem; background: var(--ground); color: var(--text);
  font: 1.0625rem/1.65 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif; overflow-wrap: break-word;
}
a { color: var(--accent); text-decoration-thickness: 1px; text-underline-offset: 0.18em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
h1, h2, h3, h4, h5, h6 { margin: 1.8em 0 0.5em; line-height: 1.25; scroll-margin-top: 1rem; }
main > h1, article > header h1 { margin: 2.5rem 0 0.5rem; font-size: 2.1rem; letter-spacing: -0.02em; }
nav.site a { color: var(--muted); font-weight: 600; text-decoration: none; }
footer.site { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; margin-top: 3rem; padding-top: 1rem; border-top: 1px solid var(--line); font-size: 0.875rem; }
footer.site a, .dates, .lead, .notes time, .notes p { color: var(--muted); }
.dates { margin: 0; font-size: 0.875rem; }
.lead { margin: 0 0 2rem; font-size: 1.15rem; }
.tags { display: flex; flex-wrap: wrap; gap: 0.4rem; margin: 0.75rem 0 0; padding: 0; list-style: none; }
.tag { display: inline-block; padding: 0.1rem 0.65rem; border-radius: 1rem; background: var(--raised); font-size: 0.8125rem; text-decoration: none; }
.notes { margin: 0; padding: 0; list-style: none; }
.notes li { display: flex; flex-wrap: wrap; gap: 0 1rem; align-items: baseline; justify-content: space-between; padding: 0.8rem 0; border-top: 1px solid var(--line); }
.notes a { min-width: 0; font-weight: 600; text-decoration: none; }
.notes a:hover, .tag[href]:hover, nav.site a:hover { text-decoration: underline; }
.notes time { font-size: 0.8125rem; }
.notes p { width: 100%; margin: 0.1rem 0 0; font-size: 0.9375rem; }
main > aside { margin-top: 3rem; padding: 1rem 1.25rem; border-radius: 8px; background: var(--raised); font-size: 0.9375rem; }
main > aside h2, main > section h2 { color: var(--muted); font-size: 0.875rem; }
main > aside h2 { margin: 0 0 0.4rem; }
main > aside ul { margin: 0; padding: 0; list-style: none; columns: 14rem; }
.body { margin-top: 2rem; }
.body h1 { font-size: 1.55rem; }
.body h2 { font-size: 1.3rem; }
.body h3 { font-size: 1.1rem; }
.body :is(img, video, svg) { max-width: 100%; }
.body :is(img, video):not([height]) { height: auto; }
.body svg { fill: currentColor; vertical-align: middle; }
.body svg.tc-image-button { width: 1.1em; height: 1.1em; }
.body .button { padding: 0 0.4em; border: 1px solid var(--line); border-radius: 4px; font-size: 0.9em; }
code, pre, kbd, samp { font-family: ui-monospace, "SF Mono", Menlo, Consolas, monospace; font-size: 0.875em; }
code, kbd { padding: 0.12em 0.35em; border-radius: 4px; background: var(--raised); }
pre { padding: 0.9rem 1rem; border-radius: 8px; background: var(--raised); line-height: 1.5; white-space: pre-wrap; }
pre code { padding: 0; font-size: inherit; }
blockquote { margin: 1.25rem 0; padding-inline-start: 1rem; border-inline-start: 3px solid var(--line); color: var(--muted); }
hr { margin: 2rem 0; border: 0; border-top: 1px solid var(--line); }
table { display: block; max-width: 100%; margin: 1.25rem 0; overflow-x: auto; border-collapse: collapse; font-size: 0.9375rem; }
th, td { padding: 0.4rem 0.75rem; border: 1px solid var(--line); vertical-align: top; }
th { background: var(--raised); }
th:not([align]) { text-align: start; }
:is(th, td, li) > p { margin: 0.25rem 0; }
dt { margin-top: 0.75rem; font-weight: 600; }
math[display="block"] { margin: 1rem 0; overflow-x: auto; }
.tc-error { color: light-dark(#b3261e, #f2b8b5); }
.railroad-diagram :is(path, rect) { fill: none; stroke: var(--muted); stroke-width: 2; }
.railroad-diagram text { font: 14px ui-monospace, monospace; text-anchor: middle; }
.hljs-comment, .hljs-quote { color: var(--muted); font-style: italic; }
.hljs-keyword, .hljs-tag, .hljs-built_in, .hljs-title { color: var(--accent); }
.hljs-string, .hljs-number, .hljs-literal, .hljs-attr { color: light-dark(#8a4b00, #e8b878); }
@media print { nav.site, footer.site, main > aside { display: none; } }
`;
