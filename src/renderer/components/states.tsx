// The empty, loading and error states that every screen has.
import Alert, { type AlertProps } from '@mui/material/Alert';
import AlertTitle from '@mui/material/AlertTitle';
import CircularProgress from '@mui/material/CircularProgress';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ErrorData } from '../../domain/errors.ts';
import { translateError } from '../../localization/translator.ts';
import type { Loaded } from '../hooks.ts';

export function ErrorText({ error }: { error: ErrorData }): ReactNode {
  return translateError(useTranslation().i18n, error);
}

export function ErrorAlert({
  error,
  title,
  ...alert
}: AlertProps & { error: ErrorData | null | undefined }): ReactNode {
  return (
    error && (
      <Alert severity="error" {...alert}>
        {title !== undefined && <AlertTitle>{title}</AlertTitle>}
        <ErrorText error={error} />
      </Alert>
    )
  );
}

export function EmptyState({
  title,
  text,
  children,
}: {
  title: string;
  text?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <Stack spacing={1.5} sx={{ flex: 1, alignItems: 'center', justifyContent: 'center', textAlign: 'center', p: 4 }}>
      <Typography variant="h2">{title}</Typography>
      {text && (
        <Typography color="textSecondary" sx={{ maxWidth: 520, overflowWrap: 'anywhere' }}>
          {text}
        </Typography>
      )}
      {children}
    </Stack>
  );
}

export function Loading(): ReactNode {
  const { t } = useTranslation();
  return (
    <Stack sx={{ flex: 1, alignItems: 'center', justifyContent: 'center', p: 4 }}>
      <CircularProgress size={24} aria-label={t('app.loading')} />
    </Stack>
  );
}

/** Shows a spinner, then the error or the value. */
export function WhenLoaded<T>({ data, children }: { data: Loaded<T>; children: (value: T) => ReactNode }): ReactNode {
  if (data.error) return <ErrorAlert error={data.error} />;
  return data.value === undefined ? <Loading /> : children(data.value);
}
