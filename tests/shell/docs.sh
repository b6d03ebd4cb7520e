#!/usr/bin/env bash
# In the docs' blocks marked `singular`, the lines after "> " are run, and print the other lines.
source "$SOURCE/tests/shell/common.bash"
for page in "$SOURCE/README.md" "$SOURCE"/docs/{tutorial,physics,input,architecture}.md; do
  sed -n '/^```singular$/,/^```$/{/^```/!p;}' "$page" >blocks
  sed -n 's/^> //p' blocks | Singular -q 2>&1 | sed 's/ *$//; /^$/d' >printed
  grep -v '^> ' blocks | diff - printed || fail "$page prints something else"
done

Singular -q "$SOURCE/docs/roots.sing" </dev/null | diff - "$SOURCE/docs/roots.svg" || fail "roots.svg is another picture"
