// `npm start` runs the E04VKF example, and `npm start -- ARGS` runs `superbasic ARGS`.
// The command runs in this process, so that its signals and its exit code are ours.
if (process.argv.length > 2) {
  // npm runs scripts in the root, but the user's paths are from where they typed the command.
  process.chdir(process.env.INIT_CWD ?? '.');
  await import('../apps/cli/bin/superbasic.js');
} else {
  await import('../packages/nag-compat/examples/e04vkf.mjs');
}
