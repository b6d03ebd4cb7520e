#!/usr/bin/env bash
# The libraries keep to the guidelines in Singular's manual, load in any order, answer to their
# released names, and leave all other names to the user. help.sh checks their help and examples.
source "$SOURCE/tests/shell/common.bash"

# Prints what breaks a rule in the given libraries, which it reads twice: first for their procedures.
breaches() {
  awk '
    function breach(rule) { print FILENAME ":" FNR ": " rule }
    FNR == 1 {
      package = FILENAME; sub(/.*\//, "", package); sub(/\.lib$/, "", package)
      package = toupper(substr(package, 1, 1)) substr(package, 2)
    }
    /^(static )?proc / {
      name = $0; sub(/^(static )?proc /, "", name); sub(/\(.*/, "", name)
      defines[package, name] = 1
      if ($1 == "static") { is_static[name] = 1 } else { is_public[package, name] = 1 }
    }
    pass == 1 { next }
    length > 80 { breach("a line of more than 80 characters") }
    /^(static )?proc / {
      parameters = $0; sub(/^[^(]*\(/, "", parameters); sub(/\).*/, "", parameters)
      for (k = split(parameters, each, ", *"); k > 0; k--) {
        if (each[k] !~ /^[a-z]+ [A-Za-z#]+$/) breach("a parameter without a type")
      }
    }
    /^[{]/ { in_body = 1 }
    /^[}]/ { in_body = 0 }
    in_body {
      code = $0; sub(/\/\/.*/, "", code)
      if (code ~ /(^|[^A-Za-z])execute *\(/) breach("a call of execute")
      if (code ~ /(^|[^A-Za-z])proc /) breach("a procedure within a procedure")
      while (match(code, /[A-Za-z_]+::[A-Za-z0-9_]+|[A-Za-z0-9_]+\(/)) {
        parts = split(substr(code, RSTART, RLENGTH), part, /::|\(/)
        code = substr(code, RSTART + RLENGTH)
        if (part[2] == "" && is_static[part[1]] && !defines[package, part[1]] ||
          part[2] != "" && part[1] != "Pushforward_core" && !is_public[part[1], part[2]]) {
          breach("a call of a procedure that is not public")
        }
      }
    }' pass=1 "$@" pass=2 "$@"
}
breaches "$SOURCE"/singular-lib/*.lib >found
[[ ! -s found ]] || fail "$(<found)"

cat >bad.lib <<END
proc untyped(int n, k)
{
  execute("proc f = g;");
  return(Scattering::timesEach(n, k) + halfOf("untyped", n));
} // $(printf %080d 0)
END
breaches "$SOURCE"/singular-lib/*.lib bad.lib >found
[[ $(cut -d: -f2 found | xargs) == "1 3 3 4 4 5" ]] || fail "the rules let a bad library pass: $(<found)"

# The first release has these names with the prefix Scattering:: as well as with that of their library.
second_names="formPfaffian reducedPfaffian polarisedRing polarisations helicityKinematics chyIntegrand
  littleGroupRing littleGroupEquations angleBracket squareBracket reducedMomentumForm gramRing gramEquations"
# A user may take the name of any static procedure and of any procedure of particles.lib.
free_names=$(sed -n 's/^static proc \([A-Za-z]*\)(.*/\1/p' "$SOURCE"/singular-lib/*.lib
  sed -n 's/^proc \([A-Za-z]*\)(.*/\1/p' "$SOURCE/singular-lib/particles.lib")

# Whichever library for physics comes first loads the others, and prints nothing.
for first in scattering integrands amplituhedron bcfw sixdimensions; do
  printed=$(Singular -q 2>&1 <<END
$(printf 'int %s = 1;\n' $free_names)
LIB "$first.lib";
$(printf '%s * ' $free_names) $(printf '(typeof(Scattering::%s) == "proc") * ' $second_names) 1;
def R = scatteringRing(4); setring R;
chyIntegral(Scattering::chyIntegrand("biadjoint", 4), 4) == ratform("1/X(1)(3) + 1/X(2)(4)");
sumOverRoots(1, z(2)^2 - 1);
typeof(Scattering::gramRing(5)) + typeof(Integrands::polarisedRing(4)) + typeof(twistorRing(4, 2));
typeof(bcfwForm) + typeof(sixDimensionalRing(4));
END
  )
  [[ $printed == $'1\n1\n2\nringringring\nprocring' ]] || fail "after $first.lib: $printed"
done

# An error names the command that the user typed, and no helper or other command that it calls.
# Each ring has the symbols that the first checks ask for, but lacks those of a later check.
refusals() {
  echo "ring R = (0,$1),($2),dp;"
  shift 2
  for call; do echo "refuses(\"? ${call%%(*}: the basering lacks\"); $call;"; done
}
{
  refusals p x 'mandelstam(4, 1, 2)' 'scatteringEquations(4)' 'chyIntegral(1, 4)' 'biadjointAmplitude(4)' \
    'reducedPfaffian(4)' 'polarisations(4)' 'chyIntegrand("nlsm", 4)' 'twistorSpinors(4)' \
    'twistorEquations(4, 2)' 'twistorForm(4, 2)' 'abjmSpinors(4)' 'abjmEquations(4)' \
    'littleGroupEquations(4)' 'angleBracket(4, 1, 2)' 'squareBracket(4, 1, 2)' 'reducedMomentumForm(4, 2)' \
    'gramEquations(4)'
  echo "kill R;"
  refusals 'X(1)(3),X(2)(4),w,a(2..3),b(2..3)' x 'chyIntegral(1, 4)' 'chyIntegrand("gravity", 4)' \
    'twistorEquations(4, 2)' 'abjmEquations(4)' 'abjmSpinors(6)'
  echo "kill R;"
  refusals 'Y(1)(3),Y(2)(4)' 'z(1..1)' 'littleGroupEquations(4)' 'squareBracket(4, 1, 2)' 'gramEquations(4)'
} | check 25 >log || fail "$(grep -B3 FAILED log)"
