import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the built app can be served from any folder.
  base: './',
  worker: { format: 'es' },
  // The editor and the plots are all needed for the first view, so splitting would gain nothing.
  build: { chunkSizeWarningLimit: 1000 },
});
