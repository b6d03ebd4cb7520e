#!/usr/bin/env bash
# Each fast route is a guess with a fallback, so it can break while every value stays right. This
# test runs one small job for each route, and reads in its log what ran and how many evaluations it
# took. Other tests check the values.
source "$SOURCE/tests/shell/common.bash"

# Shortens a log to its engines, stages and remarks, as in "sampled, basis, denominator, replay, ".
steps_of() {
  awk '$2 == "engine" { sub(/,/, "", $3); printf "%s, ", $3 }
    /: [0-9.]+ s(, [0-9]+ evaluations)?$/ { sub(/^\/\/ */, ""); sub(/:.*/, ""); printf "%s, ", $0 }
    / [1-9][0-9]* evaluations by replay/ { printf "replay, " }
    /too small to sample/ { printf "refuted, " }
    /starting again/ { printf "again, " }' "$1"
}

# The sampled engine ends with its total. Where it does not end, the stages add up to the count.
evaluations_of() {
  awk '/ s, [0-9]+ evaluations$/ { in_stages += $(NF - 1) }
    $2 == "roots" && $4 == "evaluations" { total = $5 + 0 }
    END { print total ? total : in_stages + 0 }' "$1"
}

# route NAME MOST STEPS NEVER RING CALL runs the call, which lacks its closing bracket, in the ring.
# The steps must match the pattern STEPS and not the pattern NEVER, and take at most MOST evaluations.
# MOST is a tenth above what the route takes.
route() {
  check 0 >log <<<"$5; printlevel = 1; def result = $6, \"threads\", 1);" || fail "$1: $(<log)"
  local steps evaluations
  steps=$(steps_of log) evaluations=$(evaluations_of log)
  echo "$1: $steps$evaluations evaluations"
  [[ $steps =~ $3 ]] || { echo "  lacks: $3" && broken+=" $1;"; }
  [[ ! $steps =~ $4|again ]] || { echo "  must not have: ${BASH_REMATCH[0]}" && broken+=" $1;"; }
  ((evaluations <= $2)) || { echo "  may take only $2" && broken+=" $1;"; }
}
broken=

particles() { echo "def R = scatteringRing($1); setring R"; }
conics='ring R = (0,a,b,c,e,f),(x,y),dp; ideal I = x*y - a*x - b, x^2 + c*x*y + e*y^2 - f'
line='ring R = (0,a,b,c,e,f,g,h,k),z,dp'
sum='"engine", "sampled", "result", "fractions"'

route "ansatz of dlogs" 99 "products of dlogs" "numerators" "$(particles 7)" \
  'pushforward(parkeTaylorForm(7, 1,3,5,7,2,4,6), scatteringEquations(7)'
twistors='LIB "amplituhedron.lib"; def R = twistorRing(6, 3); setring R'
route "dlogs by fibration" 3040 "factors one at a time.*dlogs by fibration" "numerators|remaining poles" \
  "$twistors" 'pushforward(twistorForm(6, 3), twistorEquations(6, 3)'
route "poles that are given" 862 "denominator, poles that meet" "one at a time" \
  "$twistors"'; LIB "spinors.lib"' 'pushforward(twistorForm(6, 3), twistorEquations(6, 3), "poles", planarPoles(6)'
route "ansatz of fractions from gradients" 103 "fractions from gradients" "numerators" "$(particles 8)" \
  'chyIntegral(parkeTaylor(8)^2, 8'
route "ansatz of fractions from values" 196 "fractions from values" "numerators" "$(particles 7)" \
  "chyIntegral(parkeTaylor(7, 1,3,5,7,2,4,6)^2, 7, $sum"
# The numerators are not constant. The poles are independent in the first job, and not in the second.
route "poles as coordinates" 230 "poles as coordinates" "numerators" "$line" \
  "sumOverRoots(\"a/((a+c)^3*(e+f)^2) + z*c/((a+b)*(f-g)^3*(b+e)^2)\", z^2 - z - 1, $sum"
route "peeling" 920 "peeling" "numerators" "$line" \
  "sumOverRoots(\"a/(b*(a+c+h)*(e+f+k)^2) + z*c/((a+b-k)*(f-g)*(b+e+h))
    + g/((a+b+c)*(c-e+k)*(a+g)*(f+h))\", z^2 - z - 1, $sum"
# Each of the three poles is a hint. Their product at once takes nearly three times the evaluations.
route "hints" 348 "poles from hints" "exact" "$conics" \
  'pushforward(dlog(x - 1) + dlog(y - 2) + dlog(x + y - 3), I'
route "replay of a trace" 65 "replay" "exact" "$(particles 8)" \
  'pushforward(parkeTaylorForm(8), scatteringEquations(8)'
route "rational equations made polynomial" 44 "polynomial equations.*sampled" "exact" "$(particles 7)" \
  'pushforward(parkeTaylorForm(7), scatteringEquations(7, "rational")'
route "exact engine first" 0 "^exact" "sampled" "$line" 'sumOverRoots("1/(1-z)", z^3 - a*z + b'
route "exact engine overtaking" 1370 "^sampled.*exact" "verification" "ring R = (0,a,b,c),z,dp" \
  'sumOverRoots((a + b + c + 1)^30 / ratform(z), z^6 - a*z - b'
route "sampled engine winning" 26 "^sampled.*verification" "exact" "ring R = (0,a,b),z,dp" \
  'sumOverRoots("1/(1-z)", z^20 - a*z + b'
route "algebraic numbers" 30 "^sampled" "exact" "ring R = (0,a,i),(x,y),dp" \
  'sumOverRoots("1/(x-1)", ideal(x*y - a, x^2 + i*x*y + y^2 - 1), "algebraic", list(i, i^2 + 1)'
route "a minpoly" 7 "^sampled" "exact" "ring R = (0,i),(x,y),dp; minpoly = i^2 + 1" \
  'sumOverRoots("1/(x-1)", ideal(x^5*y - i, x^6 + x*y + y^6 - 3)'
route "algebraic numbers as symbols" 61 "verification, algebraic numbers" "exact" "ring R = (0,a,b,i),(x,y),dp" \
  'sumOverRoots("1/(x-1)", ideal(x*y - a, x^2 + i*x*y + y^2 - b), "algebraic", list(i, i^3 + 2)'
route "a list in parts" 300 "poles of each entry.*nonzero coefficients.*nonzero coefficients" "exact" \
  "ring R = (0,a,b),(x,y),dp" 'sumOverRoots(list("1/(x+1)", "1/(x+2)", "1/(x+3)"), ideal(x^3 - a*y + 1, y^2 - x*y - b)'
route "polynomial parameters" 120 "relations between monomials.*grouping" "exact" \
  "def R = polarisedRing(5); setring R" 'chyIntegral(chyIntegrand("yang-mills", 5), 5'
route "normal forms alone" 0 "normal forms" "sampled|companion" "ring R = (0,q),(x,y,z),dp" \
  'sumOverRoots(x^8, ideal(x^8 + q, y^8 + x, z^8 + q*y)'
route "colliding roots at a point" 8 "^sampled.*verification" "exact" "ring R = (0,a,b),(x,y),dp" \
  'pushforward(dlog(x - 1), ideal(x*y - a, x^2 + x*y + y^2 - b), "at", list(a, 0, b, 0)'
route 'an ordinary point with "only"' 8 "sampled.*verification" "exact" "ring R = (0,a,b),(x,y),dp" \
  'sumOverRoots("1/(x-7)", ideal((x*y - a) * (x - b), x^2 + x*y + y^2 - b), "only", x*y - a, "at", list(a, 2, b, 5)'
# A root escapes at these values, so only a limit or the symbolic result gives a value.
route 'limit for "at"' 68 "^sampled.*verification" "exact" "ring R = (0,a,b),(x,y),dp" \
  'sumOverRoots("1/(x-3)", ideal(a*x^2 + x*y - b, y^2 - x*y - 1), "at", list(a, -1, b, 2)'
route 'symbolic result for "at"' 147 "^sampled.*verification" "exact" "$conics" \
  'pushforward(dlog(x - 1), I, "at", list(e, 0)'
# On F_p, a^p and a agree. The first sum is 1 for both, and only an extension tells the second apart.
frobenius='ring R = (32003,a,b),(x,y),dp; ideal I = x*y - a^32003, x^2 + x*y + y^2 - y - b'
route "check in an extension that confirms" 33 "^sampled.*verification" "exact" "$frobenius" \
  'sumOverRoots(y, I'
route "check in an extension that refutes" 33 "refuted.*exact" "refuted.*sampled" \
  "$frobenius" 'sumOverRoots(x^2, I'

[[ -z $broken ]] || fail "these routes have changed:$broken"
