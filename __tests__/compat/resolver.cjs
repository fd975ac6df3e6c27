/* global module, require */
/* eslint-disable @typescript-eslint/no-require-imports -- Jest loads a resolver with require */
const { join } = require('node:path');

// The packages that a suite's folder lists come from that folder. Otherwise RxJS comes from the
// root, even for those packages, so that there is one copy.
module.exports = (folder) => {
  const names = Object.keys(require(join(folder, 'package.json')).devDependencies);
  return (request, options) => {
    const isFrom = (name) => request === name || request.startsWith(`${name}/`);
    let { basedir } = options;
    if (names.some(isFrom)) basedir = folder;
    else if (isFrom('rxjs')) basedir = options.rootDir;
    return options.defaultResolver(request, { ...options, basedir });
  };
};
