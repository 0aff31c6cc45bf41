packages:
  - packages/*
  - benchmarks

# Lets each README command work alone on a fresh clone.
verifyDepsBeforeRun: install

# None of these needs its install script, but for SQLite, which only the benchmark builds.
ignoredBuiltDependencies:
  - better-sqlite3
  - esbuild
  - unrs-resolver
