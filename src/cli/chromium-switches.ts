import { Option, type Command } from 'commander';

/** They are listed, so that a misspelt option of Rockpool's own is still a wrong call. */
const SWITCHES = [
  '--disable-features <names>',
  '--disable-gpu',
  '--enable-features <names>',
  '--enable-logging',
  '--force-device-scale-factor <factor>',
  '--host-resolver-rules <rules>',
  '--lang <language>',
  '--log-net-log <file>',
  '--no-sandbox',
  '--ozone-platform <name>',
  '--password-store <name>',
  '--proxy-server <address>',
  '--remote-debugging-port <port>',
];

/** Lets a launch take Chromium's switches. Gives the list that parsing fills, in the form that Chromium reads. */
export function acceptChromiumSwitches(program: Command): string[] {
  const given: string[] = [];
  for (const flags of SWITCHES) {
    const option = new Option(flags).hideHelp();
    const name = `--${option.name()}`;
    program.addOption(option).on(`option:${option.name()}`, (value?: string) => {
      given.push(value === undefined ? name : `${name}=${value}`);
    });
  }
  program.hook('preSubcommand', (_program, command) => {
    if (given[0]) program.error(`error: ${given[0]} is for the desktop app, not for ${command.name()}`);
  });
  return given;
}
