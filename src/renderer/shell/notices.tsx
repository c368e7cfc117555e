import Close from '@mui/icons-material/Close';
import Alert, { type AlertColor } from '@mui/material/Alert';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import { createContext, use, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WindowRequest } from '../../domain/window-kinds.ts';
import type { ErrorData } from '../../domain/errors.ts';
import type { LinkState } from '../../page-link/link.ts';
import { ErrorText } from '../components/states.tsx';
import { useBannerTurn } from './banner-turns.ts';
import { openPopup } from './browser-windows.ts';

export type Notice = { error: ErrorData } | { blockedPopup: WindowRequest };

export interface Notices {
  list: Notice[];
  linkState: LinkState;
  add: (notice: Notice) => void;
  dismiss: (notice: Notice) => void;
}

export const NoticesContext = createContext<Notices>({
  list: [],
  linkState: 'linked',
  add: () => undefined,
  dismiss: () => undefined,
});

interface BannerButton {
  label: string;
  onClick: () => void;
}

interface BannerProps {
  severity: AlertColor;
  children: ReactNode;
  button?: BannerButton | BannerButton[];
  onDismiss?: () => void;
  /** Stays out of sight while any more pressing banner is up. */
  canWait?: boolean;
}

/** A message across the top of a window. It takes room of its own, since in Electron a wiki view would cover it. */
export function Banner({ severity, children, button, onDismiss, canWait }: BannerProps): ReactNode {
  const { t } = useTranslation();
  if (!useBannerTurn(severity !== 'info' ? 'alert' : canWait ? 'later' : 'news')) return null;
  const action = (
    <>
      {[button ?? []].flat().map(({ label, onClick }) => (
        <Button key={label} color="inherit" size="small" variant="outlined" onClick={onClick} sx={{ flex: 'none' }}>
          {label}
        </Button>
      ))}
      {onDismiss && (
        <IconButton color="inherit" aria-label={t('app.dismiss')} onClick={onDismiss}>
          <Close fontSize="small" />
        </IconButton>
      )}
    </>
  );
  return (
    <Alert
      severity={severity}
      role={severity === 'info' ? 'status' : 'alert'}
      action={action}
      slotProps={{
        action: { sx: { gap: 0.5, flexWrap: 'wrap', justifyContent: 'flex-end', flex: 'none', maxWidth: '45%' } },
      }}
      sx={{ flex: 'none', py: 0.25, borderRadius: 0, borderBottom: 1, borderColor: 'divider' }}
    >
      {children}
    </Alert>
  );
}

export function NoticeBanners(): ReactNode {
  const { t } = useTranslation();
  const { list, linkState, dismiss } = use(NoticesContext);
  return (
    <>
      {linkState === 'lost' && <Banner severity="error">{t('app.disconnected')}</Banner>}
      {linkState === 'ended' && <Banner severity="warning">{t('app.ended')}</Banner>}
      {list.map((notice) => (
        <Banner
          key={JSON.stringify(notice)}
          severity={'error' in notice ? 'error' : 'info'}
          onDismiss={() => dismiss(notice)}
          button={
            'error' in notice
              ? undefined
              : { label: t('app.open'), onClick: () => openPopup(notice.blockedPopup) && dismiss(notice) }
          }
        >
          {'error' in notice ? <ErrorText error={notice.error} /> : t('app.popupBlocked')}
        </Banner>
      ))}
    </>
  );
}
