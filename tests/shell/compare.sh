#!/usr/bin/env bash
# A short part of the comparison with plain Singular. It covers each kind of input and outcome, and
# it notices faults.
source "$SOURCE/tests/shell/common.bash"
"$SOURCE/tests/compare/run" 600 | tee report
for kind in field-{0,2,3,7,16411,32003,536870909,2147483647} parameters-{0,1,2,3} degree-{0,1,2,3} \
  at-{numbers,parameters} degenerate-point avoid summands dlog cancelling-poles multiple-residue no-root \
  system-{plain,multiple,quotient,fractions,more,component} sumOverRoots globalResidue pushforward \
  value-{exact,sampled,auto}-{companion,derivative,residue} \
  "refusal: "{"as many","infinitely many","inseparable","pole on a root","pole at the"}; do
  grep -qE "^// +[0-9]+ $kind( |$)" report || fail "no case of $kind"
done

# Runs the comparison on a library whose sumOverRoots has this body.
notices() {
  mkdir -p faulty
  {
    sed 's/^proc sumOverRoots(/proc rightSum(/' "$SOURCE/singular-lib/pushforward.lib"
    echo "proc sumOverRoots(def r, def I, list #) { $1 }"
  } >faulty/pushforward.lib
  ! SINGULARPATH=$PWD/faulty:$SINGULARPATH "$SOURCE/tests/compare/run" 60 >report || fail "it passes: $1"
  grep -q "^// DIFFERENCE.*$2" report || fail "it does not say: $2"
}
notices 'ERROR("there is a pole on a root");' "the wrong refusal"
notices 'return(0);' "a value where an error is right"
notices 'quit;' "did not finish"
notices 'return(rightSum(r, I, #) + 1);' "the wrong value"

# What it prints is a script that shows the fault.
sed '/^quit;/q' report >first.sing
[[ $(SINGULARPATH=$PWD/faulty:$SINGULARPATH Singular -q first.sing) == *@wrong* ]] || fail "no fault in the script"
[[ $(Singular -q first.sing) != *@wrong* ]] || fail "the script fails without the fault"
