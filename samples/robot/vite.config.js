import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  // MuJoCo looks for its .wasm file beside its script, which pre-bundling would move.
  optimizeDeps: { exclude: ['@mujoco/mujoco'] },
});
