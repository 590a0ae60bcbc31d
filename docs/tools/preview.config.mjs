// Vite serves the built site, because `vitepress preview` can only listen on every interface.
// This listens on loopback, unless it is given --host.
export default {
  appType: 'mpa',
  build: { outDir: '.vitepress/dist' },
  preview: { host: 'localhost' },
};
