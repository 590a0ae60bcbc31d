// `npm start` runs the E04VKF example, and `npm start -- ARGS` runs `superbasic ARGS`.
// The command runs in this process, so that its signals and its exit code are ours.
if (process.argv.length > 2) {
  await import('../apps/cli/bin/superbasic.js');
} else {
  await import('../packages/nag-compat/examples/e04vkf.mjs');
}
