import MoreIcon from '@mui/icons-material/MoreHoriz';
import IconButton from '@mui/material/IconButton';
import Menu from '@mui/material/Menu';
import MenuItem from '@mui/material/MenuItem';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ConversationInfo } from '../../contracts/agent-messages.ts';
import type { HandlerId } from '../../domain/agent/catalogue.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { useAction } from '../hooks.ts';
import { changePage, NEW } from './page-state.ts';

/** `handlerId` is the handler in force, whether the conversation's own or its definition's. */
export function ConversationMenu({ info, handlerId }: { info: ConversationInfo; handlerId: HandlerId }): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { conversations } = services;
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [dialog, setDialog] = useState<'rename' | 'delete'>();
  const action = useAction();
  const close = (): void => setDialog(undefined);
  const hasTools = handlerId === 'tool-loop';
  const remove = (): void => action.run(() => conversations.remove(info.id).then(() => changePage({ selected: NEW })));
  return (
    <>
      <IconButton aria-label={t('agent.list.menu')} onClick={(event) => setAnchor(event.currentTarget)}>
        <MoreIcon fontSize="small" />
      </IconButton>
      <Menu open={anchor !== null} anchorEl={anchor} onClose={() => setAnchor(null)} onClick={() => setAnchor(null)}>
        <MenuItem onClick={() => setDialog('rename')}>{t('app.rail.rename')}</MenuItem>
        {info.origin !== 'mcp' && (
          <MenuItem
            onClick={() =>
              attempt(conversations.change(info.id, { handlerId: hasTools ? 'single-reply' : 'tool-loop' }))
            }
          >
            {hasTools ? t('agent.list.toolsOff') : t('agent.list.toolsOn')}
          </MenuItem>
        )}
        <MenuItem onClick={() => setDialog('delete')}>{t('agent.list.delete')}</MenuItem>
      </Menu>
      {dialog === 'rename' && (
        <NameDialog name={info.title} rename={(title) => conversations.change(info.id, { title })} onClose={close} />
      )}
      {dialog === 'delete' && (
        <AppDialog
          title={t('agent.removeTitle', { name: info.title })}
          width="xs"
          onClose={close}
          action={action}
          submit={{ label: t('agent.remove'), onSubmit: remove, isDangerous: true }}
        >
          <Typography>{t('agent.list.deleteText')}</Typography>
        </AppDialog>
      )}
    </>
  );
}
