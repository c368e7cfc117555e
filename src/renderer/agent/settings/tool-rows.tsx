import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { TFunction } from 'i18next';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AgentSettings } from '../../../contracts/agent-settings.ts';
import { isPattern, MCP_TOOLS, RANGES, TOOL_NAMES } from '../../../domain/agent/catalogue.ts';
import { ruleFor, type ApprovalMode } from '../../../domain/agent/rules.ts';
import { useApp } from '../../app-context.ts';
import { AppDialog } from '../../components/app-dialog.tsx';
import { TextInput } from '../../components/form-fields.tsx';
import { useAction } from '../../hooks.ts';
import { TextSetting, Toggle } from '../../preferences/controls.tsx';
import type { ControlProps, WorkspaceControlProps } from '../../preferences/section.ts';
import { MONOSPACE } from '../../theme.ts';
import { FieldRow, ItemRow, MenuField, NumberField, useSetAgentSetting, WithSettings } from './fields.tsx';

export const RULE_KEYS = [...TOOL_NAMES, MCP_TOOLS];
export const toolLabel = (key: string, t: TFunction): string => (key === MCP_TOOLS ? t('agent.mcp.tools') : key);
export const modeOptions = (t: TFunction): [ApprovalMode, string][] => [
  ['auto', t('agent.rules.auto')],
  ['confirm', t('agent.rules.confirm')],
];

const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');

function Patterns({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (text: string) => void;
}): ReactNode {
  const { t } = useTranslation();
  const wrong = linesOf(value).find((pattern) => !isPattern(pattern));
  return (
    <TextInput
      multiline
      minRows={2}
      spellCheck={false}
      label={label}
      value={value}
      error={wrong !== undefined}
      helperText={wrong !== undefined && t('agent.rules.badPattern', { pattern: wrong })}
      slotProps={{ input: { sx: { fontFamily: MONOSPACE } } }}
      onChange={onChange}
    />
  );
}

function RuleDialog({
  tool,
  rules,
  onClose,
}: {
  tool: string;
  rules: AgentSettings['rules'];
  onClose: () => void;
}): ReactNode {
  const { t } = useTranslation();
  const { agentSettings } = useApp().services;
  const [rule, setRule] = useState(() => ruleFor(tool, rules));
  const [deny, setDeny] = useState(rule.deny.join('\n'));
  const [allow, setAllow] = useState(rule.allow.join('\n'));
  const action = useAction();
  const whole = { ...rule, deny: linesOf(deny), allow: linesOf(allow) };
  const onSubmit = (): void =>
    action.run(() => agentSettings.set({ rules: { ...rules, [tool]: whole } }).then(onClose));
  return (
    <AppDialog
      title={toolLabel(tool, t)}
      onClose={onClose}
      action={action}
      submit={{ label: t('app.save'), onSubmit, disabled: ![...whole.deny, ...whole.allow].every(isPattern) }}
    >
      <FieldRow>
        <MenuField
          label={t('agent.rules.mode')}
          value={rule.mode}
          options={modeOptions(t)}
          onChange={(mode) => setRule({ ...rule, mode })}
        />
        {tool !== 'ask-question' && (
          <NumberField
            label={t('agent.rules.timeout')}
            value={rule.timeoutSeconds}
            range={RANGES.timeoutSeconds}
            onChange={(timeoutSeconds) => setRule({ ...rule, timeoutSeconds })}
          />
        )}
      </FieldRow>
      <Patterns label={t('agent.rules.deny')} value={deny} onChange={setDeny} />
      <Patterns label={t('agent.rules.allow')} value={allow} onChange={setAllow} />
      <Typography variant="caption" color="textSecondary">
        {t('agent.rules.patternsHint')}
      </Typography>
    </AppDialog>
  );
}

export function Rules(): ReactNode {
  const { t } = useTranslation();
  const [open, setOpen] = useState<string>();
  return (
    <WithSettings>
      {({ rules }) => (
        <Stack
          sx={{
            display: 'grid',
            gridTemplateColumns: 'repeat(auto-fill, minmax(230px, 1fr))',
            columnGap: 3,
            rowGap: 0.75,
          }}
        >
          {RULE_KEYS.map((tool) => {
            const { mode, allow, deny } = ruleFor(tool, rules);
            const number = allow.length + deny.length;
            const detail = [new Map(modeOptions(t)).get(mode), number > 0 && t('agent.rules.patterns', { number })];
            return (
              <ItemRow
                key={tool}
                name={toolLabel(tool, t)}
                detail={detail.filter(Boolean).join(' · ')}
                onEdit={() => setOpen(tool)}
              />
            );
          })}
          {open && <RuleDialog tool={open} rules={rules} onClose={() => setOpen(undefined)} />}
        </Stack>
      )}
    </WithSettings>
  );
}

export function PrivateHosts({ label }: ControlProps): ReactNode {
  const set = useSetAgentSetting();
  const hostsIn = (text: string): string[] =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((word) => (word.includes('://') ? (URL.parse(word)?.host ?? word) : word));
  return (
    <WithSettings>
      {({ privateHosts }) => (
        <TextSetting
          label={label}
          value={privateHosts.join(', ')}
          onCommit={(text) => set({ privateHosts: hostsIn(text) })}
        />
      )}
    </WithSettings>
  );
}

export function SubWikiAccess({ workspace: { folder }, ...control }: WorkspaceControlProps): ReactNode {
  const set = useSetAgentSetting();
  return (
    <WithSettings>
      {({ openSubWikis: open }) => (
        <Toggle
          {...control}
          value={open.includes(folder)}
          onChange={(isOn) =>
            set({ openSubWikis: isOn ? [...open, folder] : open.filter((other) => other !== folder) })
          }
        />
      )}
    </WithSettings>
  );
}
