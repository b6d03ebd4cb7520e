# For the tests in this folder. They run in a scratch folder, with SOURCE, BUILD and SINGULARPATH set.
set -euo pipefail

fail() {
  echo "FAILED: $*"
  exit 1
}

# Runs the Singular statements on standard input as a test.
check() {
  { echo 'LIB "check.lib";' && cat && echo 'finish();'; } >"check$BASHPID.sing"
  "$SOURCE/tests/run_script" "check$BASHPID.sing"
}

# Waits until a file has at least so many bytes.
wait_for_size() {
  for _ in $(seq 3000); do
    (($(stat -c %s "$1" 2>/dev/null || echo 0) < $2)) || return 0
    sleep 0.01
  done
  fail "$1 did not reach $2 bytes"
}

# A job that takes many primes, and so lasts far past its move to a child. Its call lacks the closing
# bracket.
setup='def R = scatteringRing(8); setring R; number scale = number(7)^1000;'
setup+=' number expected = scale * biadjointAmplitude(8);'
amplitude='chyIntegral(scale * parkeTaylor(8)^2, 8'
