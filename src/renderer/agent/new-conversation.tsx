import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Choices } from '../../contracts/agent-messages.ts';
import { GENERAL } from '../../domain/agent/definitions.ts';
import { useApp } from '../app-context.ts';
import { EmptyState } from '../components/states.tsx';
import { AgentChoices, QuietChoice } from './choices.tsx';
import { Composer } from './composer.tsx';
import type { PaneProps } from './conversation-pane.tsx';
import { PageHeader } from './page-header.tsx';
import { changeDraft, changePage, NEW, usePageState } from './page-state.ts';
import { ProviderDialog } from './settings/provider-dialog.tsx';

const SUGGESTIONS = ['agent.start.recent', 'agent.start.tags'] as const;

function Setup(): ReactNode {
  const { t } = useTranslation();
  const [isOpen, setIsOpen] = useState(false);
  return (
    <EmptyState title={t('agent.start.setupTitle')} text={t('agent.start.setupText')}>
      <Button variant="contained" onClick={() => setIsOpen(true)}>
        {t('agent.providers.add')}
      </Button>
      {isOpen && <ProviderDialog onClose={() => setIsOpen(false)} />}
    </EmptyState>
  );
}

export function NewConversation({ settings, workspaces, lastWorkspace, lead }: PaneProps): ReactNode {
  const { t } = useTranslation();
  const { conversations } = useApp().services;
  const [choices, setChoices] = useState<Choices>({ definitionId: GENERAL.id, handlerId: null, model: null });
  const wanted = usePageState((state) => state.workspaceId);
  const workspace = workspaces.find(({ id }) => id === wanted) ?? lastWorkspace ?? workspaces[0];
  return (
    <>
      <PageHeader lead={lead} title={t('agent.list.new')}>
        {workspace && workspaces.length > 1 && (
          <QuietChoice
            label={t('agent.start.workspace')}
            value={workspace.id}
            options={workspaces.map(({ id, name }) => [id, name])}
            onChange={(workspaceId) => changePage({ workspaceId })}
          />
        )}
      </PageHeader>
      {!settings.defaultModel ? (
        <Setup />
      ) : !workspace ? (
        <EmptyState title={t('workspaces.none.title')} text={t('workspaces.none.text')} />
      ) : (
        <>
          <Stack sx={{ flex: 1, minHeight: 0, overflowY: 'auto' }}>
            <EmptyState title={t('agent.start.title', { name: workspace.name })} text={t('agent.start.text')}>
              <Stack direction="row" sx={{ flexWrap: 'wrap', gap: 1, justifyContent: 'center' }}>
                {SUGGESTIONS.map((key) => (
                  <Button
                    key={key}
                    variant="outlined"
                    sx={{ whiteSpace: 'normal', flexShrink: 1 }}
                    onClick={() => changeDraft(NEW, (draft) => ({ ...draft, text: draft.text + t(key) }))}
                  >
                    {t(key)}
                  </Button>
                ))}
              </Stack>
            </EmptyState>
          </Stack>
          <Composer
            draftKey={NEW}
            workspaceId={workspace.id}
            onSend={async (draft) =>
              changePage({ selected: await conversations.start(workspace.id, choices, draft), workspaceId: undefined })
            }
          >
            <AgentChoices
              settings={settings}
              choices={choices}
              onChange={(change) => setChoices({ ...choices, ...change })}
            />
          </Composer>
        </>
      )}
    </>
  );
}
