#!/usr/bin/env bash
# The engine "auto" turns to path tracking where Gröbner bases do not finish, and only there.
# Checkpoints and ranks then work as they do for those.
source "$SOURCE/tests/shell/common.bash"

cluster='ring R = (0,s(1..16)),(y1,y2,y3,y4),dp;
poly A, B, C = 1 + y2, 1 + y3, 1 + y4;
ideal p = y1, y2, y3, y4, 1 + y1, A, B, C, 1 + y1*A, 1 + y1*B, 1 + y1*C,
  1 + y1*A*B, 1 + y1*A*C, 1 + y1*B*C, 1 + y1*A*B*C,
  (1 + y1)^2 + (y1 + y1^2)*(y2 + y3 + y4) + y1^2*(y2*y3 + y2*y4 + y3*y4 + y2*y3*y4);
list E = likelihoodEquations(p, ideal(s(1..16)));
ratform F = 1/ratform(y1*y2*y3*y4)^2;
list point; for (int j = 2; j <= 16; j++) { point = point + list(s(j), j^2 + 1); }
// The sum over the clusters of D_4, as in examples/cluster_d4.sing.
ratform expected = ratform("87045683522085275274507/259734345370901504436928000");
proc onALine(list #)
{
  return(formAt(ratform(globalResidue(F, E, list("at", point) + #)), list(s(1), 2)));
}
printlevel = 1;'

# run COUNT STATEMENTS leaves their output in the file `log`.
run() { check "$1" >log <<<"$cluster $2" || fail "$2: $(<log)"; }
says() { (($(grep -c "$2" log) == $1)) || fail "\"$2\" should be there $1 times: $(<log)"; }
tested='no root is missing was tested'

run 2 'equal(rootCount(E), 55); equal(globalResidue(F, E, "at", point + list(s(1), 2)), expected);'
says 2 'path tracking is cheaper'
says 2 "$tested"

run 1 'equal(onALine("checkpoint", "saved"), expected);'
says 1 "$tested"
rm saved/result
run 1 'equal(onALine("checkpoint", "saved", "engine", "homotopy"), expected);'
says 0 "$tested"
says 1 'roots 55, evaluations 1,' # Only the first check owes nothing to the checkpoint.
says 1 'the 55 roots of the family are known'
says 0 monodromy
cp saved/roots whole
rm saved/result
printf x >>saved/roots
run 1 'refuses("saved/roots is damaged"); onALine("checkpoint", "saved");'
mv whole saved/roots

# A job that Gröbner bases do at once stays with them.
run 1 'def S = scatteringRing(7); setring S;
  equal(chyIntegral(parkeTaylor(7)^2, 7), biadjointAmplitude(7));'
says 0 'tracking\|homotopy'

if [[ -x $BUILD/singular/pushforward-worker ]] && type -P mpirun >/dev/null; then
  ranks='"launcher", "mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1'
  ranks+=' --mca oob_tcp_if_include lo -n 2"'
  run 2 "equal(onALine($ranks), expected); equal(onALine($ranks, \"engine\", \"homotopy\"), expected);"
  says 1 "$tested"
  # Only rank 0 reads the saved roots. A single point is solved by all ranks together.
  rm saved/evaluations
  run 2 "equal(onALine(${ranks/-n 2/-n 3}, \"checkpoint\", \"saved\", \"engine\", \"homotopy\"), expected);
    def S = scatteringRing(8); setring S; list at;
    for (j = 1; j <= 20; j++) { at = at + list(par(j), j^2 + 1); }
    equal(chyIntegral(parkeTaylor(8)^2, 8, \"at\", at, $ranks, \"engine\", \"homotopy\"),
          formAt(biadjointAmplitude(8), at));"
fi
