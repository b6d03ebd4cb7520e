#!/usr/bin/env bash
# ./run from another folder, the report, the tutorial, and a module for another Singular.
source "$SOURCE/tests/shell/common.bash"

"$SOURCE/run" -q </dev/null # After this there is nothing to build.
echo 'LIB "pushforward.lib"; dlog("x");' >first.sing
output=$(env -u SINGULARPATH "$SOURCE/run" -q first.sing <<<'2+2; quit;' 2>errors)
[[ $output == $'dlog(x)\n4' && ! -s errors ]] || fail "./run printed: $output $(<errors)"

check 0 >report <<'END'
ring R = (0,a,b),(x,y),dp;
printlevel = 1;
sumOverRoots(x, ideal(x - a, y - b));
sumOverRoots(x, ideal(x - a, y - b), "method", "companion");
sumOverRoots(x, ideal(x2 - a*y, x*y - b), "method", "residue");
END
for line in "engine exact, by normal forms" "engine exact, method companion" "engine sampled, method residue" \
  "verification: .* s" "roots 3, evaluations .*, primes"; do
  grep -q "$line" report || fail "the report lacks: $line"
done

SINGULARPATH=$BUILD/tests/foreign:$SINGULARPATH Singular -q <<<'LIB "pushforward.lib"; "alive";' >foreign
grep -q "built for Singular .*, but this is" foreign || fail "a foreign module loads silently"
grep -q alive foreign || fail "a foreign module ends Singular"
