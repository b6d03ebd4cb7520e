#!/usr/bin/env bash
# Every command has help, and an example that runs.
source "$SOURCE/tests/shell/common.bash"
for library in "$SOURCE"/singular-lib/*.lib; do
  for name in $(sed -n 's/^proc \([A-Za-z]*\).*/\1/p' "$library"); do
    check <<<"help $name; example $name;" >output || { cat output && fail "$name"; }
    grep -q "USAGE: *$name(" output || fail "no help for $name"
    grep -q "^EXAMPLE:$" output || fail "no example of $name"
    grep -q "^  $name(" "$library" || fail "the header of $library lacks $name"
  done
done
