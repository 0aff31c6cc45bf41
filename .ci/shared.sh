# What every script here starts with: the repository as the working directory, and a folder that is removed at the end.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
bin=$root/node_modules/.bin
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

pnpm() { npx --yes pnpm@10 "$@"; }
npm_install() { npm install --loglevel error --no-audit --no-fund "$@" >/dev/null; }

# Packs trl-cache, and names the file in $tarball.
pack() {
  (cd "$root" && npm pack --silent --pack-destination "$folder" >/dev/null)
  tarball=$(echo "$folder"/trl-cache-*.tgz)
}

# Enters a new project of that name, which has no dependencies yet.
new_project() {
  mkdir "$folder/$1"
  cd "$folder/$1"
  echo '{ "type": "module" }' >package.json
}

# In a project that has trl-cache, the first example of the README and of the guide must print what they say.
run_first_examples() {
  local page
  for page in README.md docs/guide.md; do
    [ -f "$root/$page" ] || continue
    sed -n '/^```ts$/,/^```$/{/^```$/q;/^```/!p}' "$root/$page" >example.ts
    grep -q '// => ' example.ts || { echo "The first example of $page prints nothing to check." && return 1; }
    "$bin/tsc" --strict --target es2022 --module nodenext --skipLibCheck \
      --typeRoots "$root/node_modules/@types" --types node example.ts
    node example.js >printed.txt
    diff <(sed -n 's|.*// => ||p' example.ts | tr -s ' \n' ' ') <(tr -s ' \n' ' ' <printed.txt)
  done
}
