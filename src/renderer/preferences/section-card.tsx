import Paper from '@mui/material/Paper';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { Suspense, useEffect, useRef, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { ErrorBoundary } from '../components/error-boundary.tsx';
import type { ControlProps, Row } from './section.ts';

interface SectionCardProps<Extra> {
  title: string;
  rows: Row<ControlProps & Extra>[];
  /** What its controls get besides their label. */
  extra: Extra;
  /** Scrolls it into view. */
  isTarget?: boolean;
}

export function SectionCard<Extra extends object>({
  title,
  rows,
  extra,
  isTarget = false,
}: SectionCardProps<Extra>): ReactNode {
  const { t } = useTranslation();
  const isBrowser = useApp().info.host === 'browser';
  const element = useRef<HTMLElement>(null);
  useEffect(() => {
    if (isTarget) element.current?.scrollIntoView();
  }, [isTarget]);
  return (
    <Stack ref={element} component="section" aria-label={title} spacing={1} sx={{ scrollMarginTop: 16 }}>
      <Typography variant="h2" sx={{ overflowWrap: 'anywhere' }}>
        {title}
      </Typography>
      <Paper variant="outlined" sx={{ px: 2, '& > * + *': { borderTop: 1, borderColor: 'divider' } }}>
        {rows.map(({ label, hint, Control, isWide, needsDesktop }) => {
          const disabled = isBrowser && needsDesktop === true;
          const note = disabled ? 'preferences.needsDesktop' : hint;
          return (
            <Stack
              key={label}
              direction={isWide ? 'column' : 'row'}
              sx={{
                py: 1.25,
                minHeight: 54,
                columnGap: 3,
                rowGap: 1,
                alignItems: isWide ? 'stretch' : 'center',
                flexWrap: isWide ? 'nowrap' : 'wrap',
              }}
            >
              <Stack sx={{ flex: isWide ? 'none' : 1, minWidth: 160 }}>
                <Typography>{t(label)}</Typography>
                {note && (
                  <Typography variant="caption" color="textSecondary">
                    {t(note)}
                  </Typography>
                )}
              </Stack>
              <ErrorBoundary>
                <Suspense>
                  <Control {...extra} label={t(label)} disabled={disabled} />
                </Suspense>
              </ErrorBoundary>
            </Stack>
          );
        })}
      </Paper>
    </Stack>
  );
}
