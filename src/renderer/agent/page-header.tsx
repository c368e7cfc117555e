import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';

interface PageHeaderProps {
  /** In a narrow window, the button that opens the list. */
  lead: ReactNode;
  title: string;
  subtitle?: string;
  children?: ReactNode;
}

export function PageHeader({ lead, title, subtitle, children }: PageHeaderProps): ReactNode {
  return (
    <Stack
      direction="row"
      sx={{
        alignItems: 'center',
        gap: 0.5,
        px: 1.5,
        minHeight: 48,
        flex: 'none',
        borderBottom: 1,
        borderColor: 'divider',
      }}
    >
      {lead}
      <Stack sx={{ flex: 1, minWidth: 0, px: 0.5 }}>
        <Typography variant="h3" component="h1" noWrap>
          {title}
        </Typography>
        {subtitle && (
          <Typography role="status" variant="caption" noWrap color="textSecondary" sx={{ lineHeight: 1.2 }}>
            {subtitle}
          </Typography>
        )}
      </Stack>
      {children}
    </Stack>
  );
}
