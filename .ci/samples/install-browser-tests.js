import { join } from 'node:path';
import { install } from './prepare.js';

install(join(import.meta.dirname, '../../__tests__/browser'));
