/** No name can be looked up, so nothing leaves this computer. */
const OFFLINE = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1';
/** A virtual screen has no GPU or keyring, and Chromium refuses to run its sandbox as root. */
const FOR_THIS_MACHINE = [
  ...(process.platform === 'linux' ? ['--disable-gpu', '--ozone-platform=x11', '--password-store=basic'] : []),
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export const ELECTRON_SWITCHES = [...FOR_THIS_MACHINE, OFFLINE];
