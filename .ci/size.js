// Measures what an app pays for the four core classes, and fails if that passes the budget.
import { bundleSize, SMALLEST_IMPORTS } from './bundle-size.js';

const BUDGET_BYTES = 27_500;

const bytes = await bundleSize(SMALLEST_IMPORTS);
console.log(`World, Entity, System and DisposeBag: ${bytes} bytes, of ${BUDGET_BYTES} allowed`);
if (bytes > BUDGET_BYTES) process.exit(1);
