import ListIcon from '@mui/icons-material/Menu';
import Drawer from '@mui/material/Drawer';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import useMediaQuery from '@mui/material/useMediaQuery';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { Loading, WhenLoaded } from '../components/states.tsx';
import type { PageProps } from '../feature-types.ts';
import { useStream } from '../hooks.ts';
import { ConversationList } from './conversation-list.tsx';
import { ConversationPane } from './conversation-pane.tsx';
import { NewConversation } from './new-conversation.tsx';
import { changePage, NEW, usePageState } from './page-state.ts';

/** A window opens on the latest conversation if that is unfinished, and else on a new one. */
function FirstChoice(): ReactNode {
  const { value, error } = useStream(useApp().services.conversations.list$, '');
  useEffect(() => {
    const latest = value?.[0];
    if (value ?? error) changePage({ selected: latest && latest.status !== 'idle' ? latest.id : NEW });
  }, [value, error]);
  return <Loading />;
}

export default function AgentPage(props: PageProps): ReactNode {
  const { t } = useTranslation();
  const settings = useStream(useApp().services.agentSettings.state$);
  const selected = usePageState((state) => state.selected);
  const isNarrow = useMediaQuery('(max-width: 760px)', { noSsr: true });
  const [isListOpen, setIsListOpen] = useState(false);
  const select = (id: string): void => {
    changePage({ selected: id });
    setIsListOpen(false);
  };
  const list = <ConversationList workspaces={props.workspaces} selected={selected ?? NEW} onSelect={select} />;
  const lead = isNarrow && (
    <IconButton aria-label={t('agent.list.title')} onClick={() => setIsListOpen(true)}>
      <ListIcon fontSize="small" />
    </IconButton>
  );
  return (
    <Stack direction="row" sx={{ position: 'absolute', inset: 0, bgcolor: 'background.paper' }}>
      {isNarrow ? (
        <Drawer
          open={isListOpen}
          onClose={() => setIsListOpen(false)}
          slotProps={{ paper: { 'aria-label': t('agent.list.title') } }}
        >
          {list}
        </Drawer>
      ) : (
        list
      )}
      <Stack sx={{ flex: 1, minWidth: 0 }}>
        <WhenLoaded data={settings}>
          {(value) =>
            selected === undefined ? (
              <FirstChoice />
            ) : selected === NEW ? (
              <NewConversation {...props} settings={value} lead={lead} />
            ) : (
              <ConversationPane key={selected} id={selected} {...props} settings={value} lead={lead} />
            )
          }
        </WhenLoaded>
      </Stack>
    </Stack>
  );
}
