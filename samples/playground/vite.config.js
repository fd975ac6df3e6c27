import { defineConfig } from 'vite';

// Rapier's WebAssembly is inlined, which makes one large chunk.
export default defineConfig({ base: './', build: { chunkSizeWarningLimit: 6000 } });
