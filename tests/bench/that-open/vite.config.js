export default {
  logLevel: 'error',
  build: { rolldownOptions: { output: { assetFileNames: 'assets/[name][extname]' } } },
};
