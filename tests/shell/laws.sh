#!/usr/bin/env bash
# A short part of the search for cliffs, on counts of evaluations. The judge notices a broken law.
source "$SOURCE/tests/shell/common.bash"
"$SOURCE/tests/laws/run" --counts 25

report() { printf '@way %s\n// roots 2, evaluations %s, primes 3\n@microseconds 1\n' "$@"; }
{ echo "@job 7" && report default 100 at 900; } >output
! awk -v measure=evaluations -f "$SOURCE/tests/laws/judge.awk" output >verdict || fail "a cliff passes"
grep -q '^// Job 7 breaks the law for "at": 900 evaluations against 100' verdict || fail "$(<verdict)"
