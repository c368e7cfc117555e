export default {
  import: ['features/**/*.ts'],
  format: ['progress'],
  parallel: 2,
};
