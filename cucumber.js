const isDesktop = Boolean(process.env.ROCKPOOL_APP);

export default {
  import: ['features/**/*.ts'],
  format: ['progress'],
  // Desktop apps would take each other's focus and global shortcuts.
  parallel: isDesktop ? 0 : 2,
  tags: isDesktop ? 'not @browser' : '',
};
