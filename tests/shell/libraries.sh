#!/usr/bin/env bash
# The libraries for physics load each other, whichever comes first, and print nothing.
source "$SOURCE/tests/shell/common.bash"
for first in scattering integrands amplituhedron; do
  printed=$(Singular -q 2>&1 <<END
LIB "$first.lib";
def R = scatteringRing(4); setring R;
chyIntegral(Scattering::chyIntegrand("biadjoint", 4), 4) == 1/X(1)(3) + 1/X(2)(4);
typeof(Scattering::gramRing(5)) + typeof(polarisedRing(4));
END
  )
  [[ $printed == $'1\nringring' ]] || fail "after $first.lib: $printed"
done
