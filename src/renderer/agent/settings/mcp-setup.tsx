import CheckIcon from '@mui/icons-material/Check';
import CopyIcon from '@mui/icons-material/ContentCopyOutlined';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../../app-context.ts';
import { WhenLoaded } from '../../components/states.tsx';
import { TextBlock } from '../../components/text-block.tsx';
import { useCall } from '../../hooks.ts';
import type { WorkspaceControlProps } from '../../preferences/section.ts';

function ToCopy({ label, text }: { label: string; text: string }): ReactNode {
  const { t } = useTranslation();
  const { attempt } = useApp();
  const [isCopied, setIsCopied] = useState(false);
  const verb = isCopied ? t('agent.offer.copied') : t('agent.message.copy');
  return (
    <Stack spacing={0.5}>
      <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'space-between' }}>
        <Typography variant="body2">{label}</Typography>
        <Button
          size="small"
          aria-label={`${verb} ${label}`}
          startIcon={isCopied ? <CheckIcon /> : <CopyIcon />}
          onClick={() => attempt(navigator.clipboard.writeText(text).then(() => setIsCopied(true)))}
          onBlur={() => setIsCopied(false)}
        >
          {verb}
        </Button>
      </Stack>
      <TextBlock label={label} text={text} />
    </Stack>
  );
}

export default function McpSetup({ workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { name, folder } = workspace;
  return (
    <WhenLoaded data={useCall(useApp().services.agentSettings.mcpSetup, name, folder)}>
      {({ json, line }) => (
        <Stack spacing={1}>
          <ToCopy label={t('agent.offer.json')} text={json} />
          {line !== null && <ToCopy label={t('agent.offer.line')} text={line} />}
        </Stack>
      )}
    </WhenLoaded>
  );
}
