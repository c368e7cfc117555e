import { createTheme, type Theme } from '@mui/material/styles';
import { COLOURS, type Scheme } from '../domain/colours.ts';

declare module '@mui/material/styles' {
  interface TypeBackground {
    rail: string;
    raised: string;
  }
}

export const MONOSPACE = 'ui-monospace, SFMono-Regular, Menlo, Consolas, "Liberation Mono", monospace';

export function appTheme(mode: Scheme): Theme {
  const colours = COLOURS[mode];
  const isDark = mode === 'dark';
  const border = `1px solid ${colours.line}`;
  const heading = (fontSize: number): Record<string, number> => ({
    fontSize,
    fontWeight: 600,
    lineHeight: 1.35,
    letterSpacing: 0,
  });
  return createTheme({
    palette: {
      mode,
      contrastThreshold: 4.5,
      primary: { main: colours.accent },
      error: { main: isDark ? '#f59a90' : '#b3261e' },
      warning: { main: isDark ? '#ecb75d' : '#8a5700' },
      success: { main: isDark ? '#7fd196' : '#1f7038' },
      info: { main: colours.accent },
      background: { default: colours.page, paper: colours.paper, rail: colours.rail, raised: colours.raised },
      text: { primary: colours.text, secondary: colours.muted },
      divider: colours.line,
    },
    shape: { borderRadius: 8 },
    typography: {
      fontFamily: 'system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif',
      fontSize: 13,
      h1: heading(20),
      h2: heading(16),
      h3: heading(14),
      h6: heading(16),
      body1: { fontSize: 14 },
      body2: { fontSize: 13 },
      caption: { fontSize: 12 },
      button: { textTransform: 'none', fontWeight: 500, fontSize: 13 },
    },
    components: {
      MuiCssBaseline: {
        styleOverrides: {
          'html, body, #root': { height: '100%', overflow: 'hidden' },
          '.Mui-focusVisible': { outline: `2px solid ${colours.accent} !important`, outlineOffset: -2 },
        },
      },
      MuiButtonBase: { defaultProps: { disableRipple: true }, styleOverrides: { root: { fontFamily: 'inherit' } } },
      MuiButton: {
        defaultProps: { disableElevation: true },
        styleOverrides: { root: { whiteSpace: 'nowrap', flexShrink: 0 } },
      },
      MuiIconButton: { defaultProps: { size: 'small' }, styleOverrides: { root: { borderRadius: 8 } } },
      MuiTextField: { defaultProps: { size: 'small' } },
      MuiSelect: { defaultProps: { size: 'small' } },
      MuiCheckbox: { defaultProps: { size: 'small' } },
      MuiMenuItem: { defaultProps: { dense: true } },
      // Light enough to leave the wiki readable behind a dialog.
      MuiBackdrop: {
        styleOverrides: { root: { '&:not(.MuiBackdrop-invisible)': { backgroundColor: 'rgb(0 0 0 / 30%)' } } },
      },
      MuiPaper: { styleOverrides: { root: { backgroundImage: 'none' } } },
      MuiMenu: { styleOverrides: { paper: { border, boxShadow: '0 8px 24px rgb(0 0 0 / 16%)' } } },
      MuiDialog: {
        styleOverrides: {
          paper: {
            border,
            borderRadius: 12,
            boxShadow: '0 16px 48px rgb(0 0 0 / 24%)',
            '@media (max-width: 600px)': { margin: 8, width: 'calc(100% - 16px)', maxHeight: 'calc(100% - 16px)' },
          },
        },
      },
      MuiDialogActions: { styleOverrides: { root: { padding: '8px 24px 20px', flexWrap: 'wrap', rowGap: 8 } } },
      MuiTab: { styleOverrides: { root: { minHeight: 40, minWidth: 0, padding: '8px 12px' } } },
      MuiTabs: { styleOverrides: { root: { minHeight: 40, borderBottom: border } } },
      MuiAlert: {
        styleOverrides: {
          message: { overflowWrap: 'anywhere', alignSelf: 'center' },
          action: { alignItems: 'center', paddingTop: 0 },
        },
      },
    },
  });
}
