export { defineActions } from './define-actions';
