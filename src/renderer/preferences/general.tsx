import Chip from '@mui/material/Chip';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { ZOOM_STEPS } from '../../domain/window-kinds.ts';
import { LANGUAGE_CODES, LANGUAGES } from '../../domain/languages.ts';
import { useApp } from '../app-context.ts';
import { fromFeatures } from '../features.ts';
import { useStream } from '../hooks.ts';
import { Choice, preferenceToggle, TextSetting, useSetPreference } from './controls.tsx';
import type { ControlProps, Section } from './section.ts';

function Theme({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const set = useSetPreference();
  const options = (['system', 'light', 'dark'] as const).map(
    (theme) => [theme, t(`preferences.general.themes.${theme}`)] as const,
  );
  return (
    <Choice label={label} value={useApp().preferences.theme} options={options} onChange={(theme) => set({ theme })} />
  );
}

function Language({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const set = useSetPreference();
  const options = [
    ['system', t('preferences.general.themes.system')] as const,
    ...LANGUAGE_CODES.map((code) => [code, LANGUAGES[code].name] as const),
  ];
  return (
    <Choice
      label={label}
      value={useApp().preferences.language}
      options={options}
      onChange={(language) => set({ language })}
    />
  );
}

function Zoom({ label }: ControlProps): ReactNode {
  const percent = new Intl.NumberFormat(useTranslation().i18n.language, { style: 'percent' });
  const set = useSetPreference();
  const options = ZOOM_STEPS.map((step) => [step, percent.format(step)] as const);
  return (
    <Choice label={label} value={useApp().preferences.zoom} options={options} onChange={(zoom) => set({ zoom })} />
  );
}

function LinkSchemes(): ReactNode {
  const { t } = useTranslation();
  const set = useSetPreference();
  const { linkSchemes } = useApp().preferences;
  const forget = (scheme: string) => (): void => set({ linkSchemes: linkSchemes.filter((other) => other !== scheme) });
  if (linkSchemes.length === 0)
    return (
      <Typography variant="body2" color="textSecondary">
        {t('preferences.general.noLinkSchemes')}
      </Typography>
    );
  return (
    <Stack direction="row" sx={{ gap: 0.75, flexWrap: 'wrap', justifyContent: 'flex-end' }}>
      {linkSchemes.map((scheme) => (
        <Chip
          key={scheme}
          label={`${scheme}:`}
          aria-label={t('preferences.general.askAgain', { scheme })}
          onClick={forget(scheme)}
          onDelete={forget(scheme)}
        />
      ))}
    </Stack>
  );
}

export const general: Section = {
  id: 'general',
  title: 'preferences.general.title',
  rows: [
    {
      label: 'preferences.general.theme',
      hint: 'preferences.general.themeHint',
      words: ['preferences.general.themes.dark', 'preferences.general.themes.light'],
      Control: Theme,
    },
    { label: 'preferences.general.language', Control: Language },
    { label: 'preferences.general.zoom', Control: Zoom },
    { label: 'preferences.general.spellcheck', Control: preferenceToggle('spellcheck') },
    {
      label: 'preferences.general.dictionaries',
      hint: 'preferences.general.dictionariesHint',
      needsDesktop: true,
      Control: preferenceToggle('downloadDictionaries'),
    },
    { label: 'preferences.general.startAtLogin', needsDesktop: true, Control: preferenceToggle('startAtLogin') },
    {
      label: 'preferences.general.closeToTray',
      hint: 'preferences.general.closeToTrayHint',
      needsDesktop: true,
      Control: preferenceToggle('closeToTray'),
    },
    {
      label: 'preferences.general.tidgiLinks',
      hint: 'preferences.general.tidgiLinksHint',
      Control: preferenceToggle('handleTidgiLinks'),
    },
    { label: 'preferences.general.linkSchemes', hint: 'preferences.general.linkSchemesHint', Control: LinkSchemes },
  ],
};

function MiniPlace({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, preferences } = useApp();
  const set = useSetPreference();
  const workspaces = useStream(services.workspaces.list$).value ?? [];
  const options = [
    ['', t('preferences.mini.follow')] as const,
    ...workspaces.map(({ id, name }) => [id, name] as const),
    ...fromFeatures('pages').map((page) => [page.id, t(page.label)] as const),
  ];
  const value = options.find(([place]) => place === preferences.miniPlace)?.[0] ?? '';
  return (
    <Choice label={label} value={value} options={options} onChange={(place) => set({ miniPlace: place || null })} />
  );
}

function CaptureTag({ label }: ControlProps): ReactNode {
  const set = useSetPreference();
  return (
    <TextSetting
      label={label}
      sx={{ width: 200 }}
      value={useApp().preferences.captureTag}
      onCommit={(captureTag) => set({ captureTag })}
    />
  );
}

export const miniWindow: Section = {
  id: 'mini-window',
  title: 'preferences.mini.title',
  rows: [
    { label: 'preferences.mini.place', hint: 'preferences.mini.placeHint', Control: MiniPlace },
    { label: 'preferences.mini.onTop', needsDesktop: true, Control: preferenceToggle('miniAlwaysOnTop') },
    { label: 'preferences.mini.sidebar', Control: preferenceToggle('miniSidebar') },
    { label: 'preferences.mini.captureTag', hint: 'preferences.mini.captureTagHint', Control: CaptureTag },
  ],
};
