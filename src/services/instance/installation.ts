// How this copy of Rockpool is installed, and so how another program starts it.

/** Whether a build is inside the archive of a desktop package. */
export const isPackaged = (buildFolder: string): boolean => /[\\/]app\.asar[\\/]dist$/.test(buildFolder);
