import AddIcon from '@mui/icons-material/Add';
import Box from '@mui/material/Box';
import ListItemButton from '@mui/material/ListItemButton';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { TFunction } from 'i18next';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ConversationInfo } from '../../contracts/agent-messages.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { TextInput } from '../components/form-fields.tsx';
import { WhenLoaded } from '../components/states.tsx';
import { TitledButton } from '../components/titled-button.tsx';
import { useStream } from '../hooks.ts';
import { NEW } from './page-state.ts';

const SEARCH_DELAY_MS = 200;
const STATUSES = {
  working: 'agent.status.working',
  waiting: 'agent.status.waiting',
  interrupted: 'agent.status.interrupted',
} as const;
const ORIGINS = { terminal: 'agent.list.terminal', mcp: 'agent.list.mcp' } as const;

/** Its wiki, where it came from and how it stands. */
export function describeConversation(
  { folder, origin, status }: ConversationInfo,
  workspaces: Workspace[],
  t: TFunction,
): string {
  const wiki = workspaces.find((workspace) => workspace.folder === folder)?.name ?? folder;
  return [status !== 'idle' && t(STATUSES[status]), origin !== 'app' && t(ORIGINS[origin]), wiki]
    .filter(Boolean)
    .join(' · ');
}

interface ConversationListProps {
  workspaces: Workspace[];
  selected: string;
  onSelect: (id: string) => void;
}

export function ConversationList({ workspaces, selected, onSelect }: ConversationListProps): ReactNode {
  const { t, i18n } = useTranslation();
  const [typed, setTyped] = useState('');
  const [words, setWords] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setWords(typed), SEARCH_DELAY_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const list = useStream(useApp().services.conversations.list$, words);
  const day = new Intl.DateTimeFormat(i18n.language, { month: 'short', day: 'numeric' });
  return (
    <Stack
      component="section"
      aria-label={t('agent.list.title')}
      sx={{
        width: 264,
        height: '100%',
        flex: 'none',
        borderRight: 1,
        borderColor: 'divider',
        bgcolor: 'background.default',
      }}
    >
      <Stack direction="row" sx={{ gap: 0.5, p: 1, alignItems: 'center' }}>
        <TextInput
          fullWidth
          type="search"
          value={typed}
          placeholder={t('app.search')}
          onChange={setTyped}
          slotProps={{ htmlInput: { 'aria-label': t('agent.list.search'), maxLength: 1000, sx: { py: 0.75 } } }}
        />
        <TitledButton title={t('agent.list.new')} onClick={() => onSelect(NEW)}>
          <AddIcon fontSize="small" />
        </TitledButton>
      </Stack>
      <Box sx={{ flex: 1, overflowY: 'auto', px: 1, pb: 1 }}>
        <WhenLoaded data={list}>
          {(all) =>
            all.length === 0 ? (
              <Typography variant="body2" color="textSecondary" sx={{ textAlign: 'center', p: 2 }}>
                {words ? t('app.nothingFound') : t('agent.list.empty')}
              </Typography>
            ) : (
              all.map((info) => (
                <ListItemButton
                  key={info.id}
                  selected={info.id === selected}
                  aria-current={info.id === selected || undefined}
                  onClick={() => onSelect(info.id)}
                  sx={{ display: 'block', borderRadius: 1, px: 1, py: 0.75 }}
                >
                  <Typography variant="body2" noWrap>
                    {info.title}
                  </Typography>
                  <Stack
                    direction="row"
                    sx={{ gap: 1, color: info.status === 'idle' ? 'text.secondary' : 'text.primary' }}
                  >
                    <Typography
                      variant="caption"
                      noWrap
                      sx={{ flex: 1, fontWeight: info.status === 'waiting' ? 600 : undefined }}
                    >
                      {describeConversation(info, workspaces, t)}
                    </Typography>
                    <Typography variant="caption">{day.format(info.updatedAt)}</Typography>
                  </Stack>
                </ListItemButton>
              ))
            )
          }
        </WhenLoaded>
      </Box>
    </Stack>
  );
}
