/** The colours that the app's windows and the wiki views share. */
export const COLOURS = {
  light: {
    rail: '#e9eeec',
    page: '#f5f7f6',
    paper: '#ffffff',
    raised: '#eef2f0',
    line: '#d9e0dd',
    text: '#1d2826',
    muted: '#55645f',
    accent: '#0b7266',
  },
  dark: {
    rail: '#101615',
    page: '#161d1c',
    paper: '#1e2726',
    raised: '#283331',
    line: '#33403d',
    text: '#e2e9e7',
    muted: '#9cada8',
    accent: '#5fcdbd',
  },
} as const;
export type Scheme = keyof typeof COLOURS;
