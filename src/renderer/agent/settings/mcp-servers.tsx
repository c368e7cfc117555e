import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { McpServer } from '../../../contracts/agent-settings.ts';
import { useApp } from '../../app-context.ts';
import { AppDialog } from '../../components/app-dialog.tsx';
import { TextInput } from '../../components/form-fields.tsx';
import { useAction } from '../../hooks.ts';
import { Toggle } from '../../preferences/controls.tsx';
import { AddButton, FieldRow, ItemRow, MenuField, SecretInput, WithSettings } from './fields.tsx';

const TRANSPORTS: [McpServer['transport'], string][] = [
  ['stdio', 'stdio'],
  ['http', 'Streamable HTTP'],
  ['sse', 'SSE'],
];

function ServerDialog({
  first,
  hasSecret,
  onClose,
}: {
  first: McpServer;
  hasSecret: boolean;
  onClose: () => void;
}): ReactNode {
  const { t } = useTranslation();
  const { agentSettings, agentTrials } = useApp().services;
  const [server, setServer] = useState(first);
  const [secret, setSecret] = useState<string | null>(null);
  const [tools, setTools] = useState<string[]>();
  const action = useAction();
  const isCommand = server.transport === 'stdio';
  const isComplete = server.name.trim() !== '' && server.target.trim() !== '';
  const onSubmit = (): void => action.run(() => agentSettings.saveMcpServer(server, secret).then(onClose));
  const test = (): void => {
    setTools(undefined);
    action.run(() => agentTrials.testMcpServer(server, secret).then(setTools));
  };
  return (
    <AppDialog
      title={first.name || t('agent.mcp.add')}
      onClose={onClose}
      action={action}
      submit={{ label: t('app.save'), onSubmit, disabled: !isComplete }}
      buttons={
        <Button disabled={!isComplete || action.isBusy} onClick={test}>
          {t('agent.providers.test')}
        </Button>
      }
    >
      <FieldRow>
        <TextInput
          autoFocus
          label={t('workspaces.name')}
          value={server.name}
          onChange={(name) => setServer({ ...server, name })}
        />
        <MenuField
          label={t('agent.mcp.transport')}
          value={server.transport}
          options={TRANSPORTS}
          onChange={(transport) => setServer({ ...server, transport })}
        />
      </FieldRow>
      <TextInput
        label={isCommand ? t('agent.mcp.command') : t('agent.providers.address')}
        spellCheck={false}
        value={server.target}
        onChange={(target) => setServer({ ...server, target })}
      />
      <SecretInput
        label={isCommand ? t('agent.mcp.environment') : t('agent.mcp.headers')}
        example={isCommand ? 'API_TOKEN=…' : 'Authorization: Bearer …'}
        isStored={hasSecret}
        value={secret}
        onChange={setSecret}
      />
      {tools && <Alert severity="success">{t('agent.mcp.found', { names: tools.join(', ') })}</Alert>}
    </AppDialog>
  );
}

export default function McpServers(): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { agentSettings } = services;
  const [open, setOpen] = useState<McpServer>();
  const add = (): void =>
    setOpen({ id: crypto.randomUUID(), name: '', isEnabled: true, transport: 'stdio', target: '' });
  return (
    <WithSettings>
      {({ mcpServers, withSecret }) => (
        <Stack spacing={1}>
          {mcpServers.map((server) => (
            <ItemRow
              key={server.id}
              name={server.name}
              detail={server.target}
              onEdit={() => setOpen(server)}
              remove={() => agentSettings.remove('mcpServers', server.id)}
            >
              <Toggle
                label={server.name}
                disabled={false}
                value={server.isEnabled}
                onChange={(isEnabled) => attempt(agentSettings.saveMcpServer({ ...server, isEnabled }, null))}
              />
            </ItemRow>
          ))}
          <AddButton label={t('agent.mcp.add')} onClick={add} />
          {open && (
            <ServerDialog first={open} hasSecret={withSecret.includes(open.id)} onClose={() => setOpen(undefined)} />
          )}
        </Stack>
      )}
    </WithSettings>
  );
}
