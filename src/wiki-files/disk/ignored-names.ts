/** Never notes: TiddlyWiki's own exclusions, other tools' folders, and the files that configure a wiki. */
const NEVER = new RegExp(
  '^(' +
    [
      '.*\\.meta|\\..*\\.swp|\\._.*|\\.DS_Store|\\.lock-wscript|\\.wafpickle-.*|npm-debug\\.log|CVS',
      '\\.(git|github|vscode|idea|hg|svn|obsidian|trash|Trashes|Trash-\\d+|stversions|stfolder|dropbox\\.cache)|@eaDir',
      'plugin\\.info|tiddlywiki\\.(info|files)|tidgi\\.config\\.json',
    ].join('|') +
    ')$',
  's',
);

/** Backup, swap, lock and partial-download files, and what file managers leave behind. */
const LITTER = new RegExp(
  [
    '~$|^~\\$|^#.*#$|^4913$|___jb_\\w+___$|^\\.(?!.*\\.tid$)|^\\.#',
    '\\.(sw[a-px]|kate-swp|tmp|temp|bak|orig|rej|lock|crswap|crdownload|part|partial|download|opdownload|icloud)$',
    '^(Thumbs\\.db|desktop\\.ini|Icon\\r)$',
  ].join('|'),
  'is',
);

/** What `sed -i`, `perl -i`, `mktemp` and atomic writers fill before they rename it. Case tells `sedX1bQ9z` from `sediment`. */
const SCRATCH =
  /^(sed(?![a-z]+$)[A-Za-z\d]{6}|XX(?![A-Z]+$)[A-Za-z\d]{6}|tmp\.[A-Za-z\d]{10})$|\.tmp[.-]?\d[\d.a-f-]*$|\.sb-[\da-f]{8}-\w{6}$/;

/** Emacs locks a file with a link that leads nowhere. */
export const isEditorLock = (name: string): boolean => name.startsWith('.#');

export const isIgnoredFolder = (name: string): boolean => NEVER.test(name);

/** A `.meta` beside a file shows that it was saved as a note, whatever its name looks like. */
export const isIgnoredFile = (name: string, hasMeta: boolean): boolean =>
  NEVER.test(name) || (!hasMeta && (LITTER.test(name) || SCRATCH.test(name)));
