export interface Marker {
  glyph: string;
  element: string;
  endsAt: 'line' | 'blank-line';
}

export const MARKERS = {
  tick: { glyph: '´', element: 'div', endsAt: 'line' },
  degree: { glyph: '°', element: 'div', endsAt: 'line' },
  angle: { glyph: '»', element: 'p', endsAt: 'blank-line' },
  dot: { glyph: '.', element: 'p', endsAt: 'line' },
} as const satisfies Record<string, Marker>;

export type MarkerName = keyof typeof MARKERS;
export const MARKER_NAMES = Object.keys(MARKERS) as MarkerName[];
export const isMarkerName = (name: string): name is MarkerName => Object.hasOwn(MARKERS, name);

/** The rules that the `markup` vocabulary, or one of the pragmas, turns on. */
export const MARKUP_RULES = [...MARKER_NAMES, 'markerspan', 'linebreak'];
export const OWN_RULES = [...MARKUP_RULES, 'keepbreaks', 'autolink', 'customize', 'importcustom', 'startheading'];

/** The elements that are symbols without being defined. None of them loads or runs anything. */
export const TEXT_ELEMENTS = new Set(
  `abbr address article aside b bdi blockquote cite code dd del details dfn div dl dt em figcaption figure footer h1 h2
  h3 h4 h5 h6 header i ins kbd li main mark nav ol p pre q s samp section small span strong sub summary sup time u ul
  var`.split(/\s+/),
);

/** Patterns, for the `u` flag. */
export const SYMBOL = String.raw`[\p{L}\p{M}\p{N}_-]{1,64}`;
export const CLASSES = String.raw`(?:\.[\p{L}\p{M}\p{N}_:-]{1,100}){0,50}`;

export const classesIn = (text: string): string[] => text.split(/[.\s]+/).filter((name) => name !== '');
