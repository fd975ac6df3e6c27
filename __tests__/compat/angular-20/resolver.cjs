/* global module, __dirname */
// Angular and zone.js come from this folder. RxJS comes from the root, so that there is one copy.
module.exports = (request, options) => {
  let { basedir } = options;
  if (/^(@angular\/|zone\.js)/.test(request)) basedir = __dirname;
  else if (/^rxjs(\/|$)/.test(request)) basedir = options.rootDir;
  return options.defaultResolver(request, { ...options, basedir });
};
