import Box from '@mui/material/Box';
import ButtonBase from '@mui/material/ButtonBase';
import type { ReactNode } from 'react';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';

/** What a part of the status bar is given. */
export interface StatusItemProps {
  workspace: Workspace;
  status: WikiStatus | undefined;
  run: (command: CommandId) => void;
}

interface StatusButtonProps {
  icon: ReactNode;
  label: string;
  onClick: () => void;
  /** Keeps its label in a narrow window too. */
  isUrgent?: boolean;
}

export function StatusButton({ icon, label, onClick, isUrgent = false }: StatusButtonProps): ReactNode {
  return (
    <ButtonBase
      aria-label={label}
      title={label}
      onClick={onClick}
      sx={{
        flex: 'none',
        gap: 0.5,
        px: 0.75,
        height: 24,
        borderRadius: 0.75,
        typography: 'caption',
        color: isUrgent ? 'warning.main' : 'text.secondary',
        '& svg': { fontSize: 15 },
        '&:hover': { bgcolor: 'action.hover' },
      }}
    >
      {icon}
      <Box component="span" sx={{ display: { xs: isUrgent ? 'inline' : 'none', sm: 'inline' } }}>
        {label}
      </Box>
    </ButtonBase>
  );
}
