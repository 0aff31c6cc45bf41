# benchmarks/ is a project of its own, so that only `bench` downloads its databases and data.
packages:
  - packages/*

# Lets each README command work alone on a fresh clone.
verifyDepsBeforeRun: install

# That install then prints only what goes wrong.
loglevel: warn

# Neither needs its install script.
ignoredBuiltDependencies:
  - esbuild
  - unrs-resolver
