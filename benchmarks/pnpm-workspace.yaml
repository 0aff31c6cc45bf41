# This file keeps the benchmarks out of the workspace above.

# SQLite is compiled by the first benchmark that needs it.
ignoredBuiltDependencies:
  - better-sqlite3
