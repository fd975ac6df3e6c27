/* global module, require, __dirname */
module.exports = require('../resolver.cjs')(__dirname);
