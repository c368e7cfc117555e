import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Popover from '@mui/material/Popover';
import Stack from '@mui/material/Stack';
import { useTheme } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { CONTEXT_PARTS, totalOf, warningLevel, type ContextUsage } from '../../domain/agent/tokens.ts';

const PARTS = {
  system: ['agent.context.system', '#7b8794'],
  tools: ['agent.context.tools', '#9a6fd0'],
  user: ['agent.context.user', '#3d8bd4'],
  assistant: ['agent.context.assistant', '#1fa08c'],
  results: ['agent.context.results', '#d98b2b'],
} as const;
const LEVELS = { fine: 'text.secondary', high: 'warning.main', full: 'error.main' };

function Pie({ usage: { parts, limit }, size }: { usage: ContextUsage; size: number }): ReactNode {
  const whole = Math.max(limit, totalOf(parts));
  const upTo = (count: number): number =>
    (100 * CONTEXT_PARTS.slice(0, count).reduce((sum, part) => sum + parts[part], 0)) / whole;
  const slices = CONTEXT_PARTS.map((part, index) => `${PARTS[part][1]} 0 ${upTo(index + 1)}%`);
  const background = `conic-gradient(${slices.join(', ')}, ${useTheme().palette.divider} 0)`;
  return <span style={{ width: size, height: size, borderRadius: '50%', flex: 'none', background }} />;
}

/** How much of the model's context the conversation takes, and with what. */
export function ContextPie({ usage }: { usage: ContextUsage }): ReactNode {
  const { t, i18n } = useTranslation();
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const number = (value: number): string => value.toLocaleString(i18n.language);
  const total = totalOf(usage.parts);
  const level = warningLevel(usage);
  const share = (total / usage.limit).toLocaleString(i18n.language, { style: 'percent' });
  const amounts = { used: number(total), limit: number(usage.limit) };
  return (
    <>
      <Button
        aria-label={t('agent.context.button', { share })}
        onClick={(event) => setAnchor(event.currentTarget)}
        sx={{ color: LEVELS[level], gap: 0.75, minWidth: 0 }}
      >
        <Pie usage={usage} size={18} />
        {share}
      </Button>
      <Popover
        open={anchor !== null}
        anchorEl={anchor}
        onClose={() => setAnchor(null)}
        slotProps={{ paper: { sx: { border: 1, borderColor: 'divider' } } }}
        anchorOrigin={{ vertical: 'bottom', horizontal: 'right' }}
        transformOrigin={{ vertical: 'top', horizontal: 'right' }}
      >
        <Stack spacing={1.5} sx={{ p: 2, width: 320, maxWidth: '100%' }}>
          <Stack direction="row" spacing={2} sx={{ alignItems: 'center' }}>
            <Pie usage={{ ...usage, limit: total }} size={88} />
            <Stack sx={{ flex: 1 }}>
              {CONTEXT_PARTS.map((part) => (
                <Stack key={part} direction="row" sx={{ alignItems: 'center', gap: 1, fontSize: 13 }}>
                  <Box sx={{ width: 8, height: 8, borderRadius: '50%', flex: 'none', bgcolor: PARTS[part][1] }} />
                  <Box sx={{ flex: 1 }}>{t(PARTS[part][0])}</Box>
                  {number(usage.parts[part])}
                </Stack>
              ))}
            </Stack>
          </Stack>
          <Typography variant="body2" color="textSecondary">
            {usage.isCounted ? t('agent.context.counted', amounts) : t('agent.context.estimated', amounts)}
          </Typography>
          {level !== 'fine' && (
            <Typography variant="body2" sx={{ color: LEVELS[level] }}>
              {level === 'high' ? t('agent.context.high') : t('agent.context.full')}
            </Typography>
          )}
        </Stack>
      </Popover>
    </>
  );
}
