/** TiddlyWiki's shortcuts that are also the app's, and the keys that they move to for as long as the app uses theirs. */
export const GIVING_WAY = [
  { name: 'quote', taken: 'CommandOrControl+Q', instead: 'alt-shift-Q' },
  { name: 'mono-block', taken: 'CommandOrControl+Shift+M', instead: 'alt-shift-M' },
  { name: 'list-bullet', taken: 'CommandOrControl+Shift+L', instead: 'ctrl-shift-8' },
  { name: 'layout-switcher', taken: 'CommandOrControl+Shift+L', instead: 'alt-shift-Y' },
];
