import CssBaseline from '@mui/material/CssBaseline';
import { ThemeProvider } from '@mui/material/styles';
import useMediaQuery from '@mui/material/useMediaQuery';
import type { i18n } from 'i18next';
import { lazy, Suspense, useCallback, useEffect, useMemo, useState, type ReactNode } from 'react';
import { I18nextProvider } from 'react-i18next';
import type { AppContracts } from '../contracts/app.ts';
import type { PreferenceState } from '../contracts/preferences.ts';
import type { WindowInfo } from '../contracts/windows.ts';
import { toErrorData } from '../domain/errors.ts';
import type { Link } from '../page-link/link.ts';
import { listenForShortcuts } from '../page-link/shortcut-keys.ts';
import { AppContext } from './app-context.ts';
import { CaptureWindow } from './capture/capture-window.tsx';
import { ErrorBoundary } from './components/error-boundary.tsx';
import { useStream } from './hooks.ts';
import { NoticesContext, type Notice } from './shell/notices.tsx';
import { QuestionDialog } from './shell/question-dialog.tsx';
import { WikiWindow } from './shell/wiki-window.tsx';
import { appTheme } from './theme.ts';

const PreferencesWindow = lazy(() => import('./preferences/preferences-window.tsx'));
const MOST_NOTICES = 3;

interface AppProps {
  link: Link<AppContracts>;
  info: WindowInfo;
  firstPreferences: PreferenceState;
  translator: i18n;
}

/** What every window has: the theme, the language, the shortcuts and the banners. */
export function App({ link, info, firstPreferences, translator }: AppProps): ReactNode {
  const { services } = link;
  const preferences = useStream(services.preferences.state$).value ?? firstPreferences;
  const linkState = useStream(link.state$).value ?? 'linked';
  const systemScheme = useMediaQuery('(prefers-color-scheme: dark)', { noSsr: true }) ? 'dark' : 'light';
  const scheme = preferences.theme === 'system' ? systemScheme : preferences.theme;
  const theme = useMemo(() => appTheme(scheme), [scheme]);

  const [list, setList] = useState<Notice[]>([]);
  const add = useCallback((notice: Notice) => {
    const isOther = (old: Notice): boolean => JSON.stringify(old) !== JSON.stringify(notice);
    setList((old) => [...old.filter(isOther), notice].slice(-MOST_NOTICES));
  }, []);
  const notices = useMemo(
    () => ({
      list,
      linkState,
      add,
      dismiss: (notice: Notice) => setList((old) => old.filter((other) => other !== notice)),
    }),
    [list, linkState, add],
  );
  const attempt = useCallback(
    (call: Promise<unknown>) => void call.catch((error: unknown) => add({ error: toErrorData(error) })),
    [add],
  );
  const app = useMemo(() => ({ services, info, preferences, attempt }), [services, info, preferences, attempt]);

  const { activeLanguage, spellcheck, shortcuts } = preferences;
  useEffect(() => {
    void translator.changeLanguage(activeLanguage);
    Object.assign(document.documentElement, { lang: activeLanguage, spellcheck });
  }, [translator, activeLanguage, spellcheck]);
  useEffect(
    () =>
      listenForShortcuts(
        () => shortcuts,
        (command) => attempt(services.window.runCommand(command)),
      ),
    [services, shortcuts, attempt],
  );

  return (
    <I18nextProvider i18n={translator}>
      <ThemeProvider theme={theme}>
        <CssBaseline enableColorScheme />
        <AppContext value={app}>
          <NoticesContext value={notices}>
            <ErrorBoundary>
              <Suspense>
                {info.kind === 'preferences' ? (
                  <PreferencesWindow />
                ) : info.kind === 'capture' ? (
                  <CaptureWindow />
                ) : (
                  <WikiWindow />
                )}
              </Suspense>
              <QuestionDialog />
            </ErrorBoundary>
          </NoticesContext>
        </AppContext>
      </ThemeProvider>
    </I18nextProvider>
  );
}
