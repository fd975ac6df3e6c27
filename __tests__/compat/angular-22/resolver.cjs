/* global module, require, __dirname */
/* eslint-disable @typescript-eslint/no-require-imports -- Jest loads a resolver with require */
module.exports = require('../resolver.cjs')(__dirname);
