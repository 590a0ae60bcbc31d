packages:
  - .
  - packages/*
  - apps/*
  - docs
engineStrict: true
updateNotifier: false
allowBuilds:
  esbuild: false
  msgpackr-extract: false
