#!/usr/bin/env bash
# Two and three real ranks on this machine's loopback.
source "$SOURCE/tests/shell/common.bash"
mpirun="mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1"
mpirun+=" --mca oob_tcp_if_include lo"

# The folder's name would do something in a shell.
check 9 <<END
def R = scatteringRing(7); setring R;
ideal I = scatteringEquations(7);
equal(pushforward(parkeTaylorForm(7), I, "launcher", "$mpirun -n 2"), abhyForm(7));
equal(chyIntegral(parkeTaylor(7)^2, 7, "launcher", "$mpirun -n 3", "threads", 2, "seed", -4,
                  "checkpoint", "a b;touch marker"), biadjointAmplitude(7));
ratform twisted = parkeTaylorForm(7, intvec(1,3,5,7,2,4,6));
ratform onRanks = pushforward(twisted, I, "launcher", "$mpirun -n 2", "result", "fractions");
equal(list(size(formSummands(onRanks)), onRanks), list(42, pushforward(twisted, I, "threads", 1)));
refuses("pole on a root"); sumOverRoots(1/ratform(I[1]), I, "launcher", "$mpirun -n 2");
refuses("cannot start the launcher no-such-program"); sumOverRoots(1, I, "launcher", "no-such-program");
refuses("ended with status 1"); sumOverRoots(1, I, "launcher", "false ;touch marker");
refuses("only samples"); sumOverRoots(1, I, "launcher", "$mpirun", "engine", "exact");
ring S = (0,a),(x,y),lp;
equal(companionMatrices(ideal(x2-a, y2-x), "launcher", "$mpirun -n 2"), companionMatrices(ideal(x2-a, y2-x)));
ring C = (0,i),x,dp; minpoly = i2 + 1;
equal(sumOverRoots(x2, x2 - i*x - 1, "launcher", "$mpirun -n 2"), 1);
END
[[ ! -e marker && -e "a b;touch marker/result" ]] || fail "a word went through a shell"

# Curved poles: the ranks get the candidates for the poles from the folder.
check 1 <<END
LIB "spinors.lib";
def R = twistorRing(6, 3); setring R;
ratform onRanks = pushforward(twistorForm(6, 3), twistorEquations(6, 3), "launcher", "$mpirun -n 2",
                              "poles", planarPoles(6), "checkpoint", "curved");
equal(list(size(formSummands(onRanks)), onRanks),
      list(3, pushforward(twistorForm(6, 3), twistorEquations(6, 3), "threads", 1)));
END
(($(wc -c <curved/evaluations) < 40000)) || fail "the ranks searched for the poles that were given"

# A batch system: Singular writes the job, the worker does it, and Singular reads the result.
worker=$(Singular -q <<<"LIB \"scattering.lib\"; $setup $amplitude, \"checkpoint\", \"batch\", \"defer\", 1); quit;")
[[ -e batch/job && ! -e batch/result ]] || fail "the deferred job was not just written"
$mpirun -n 2 "$worker" batch
check 1 <<<"$setup printlevel = 1; equal($amplitude, \"checkpoint\", \"batch\"), expected);" |
  grep "holds the result"

# A wrong command line, and ranks that would ask for different points.
for words in "" "--threads two batch" "--bases none batch" "--unknown batch"; do
  ! $mpirun -n 1 "$worker" $words 2>said && grep -q "usage: pushforward-worker" said ||
    fail "the worker took \"$words\""
done
! $mpirun -n 1 "$worker" --seed 1 batch : -n 1 "$worker" --seed 2 batch 2>said &&
  grep -q "the same --threads and --seed" said || fail "the ranks had different seeds"

# A rank dies: the process that speaks MPI, or the one that computes.
for which in -o -n; do
  rm -rf endless
  check 1 <<<"$endless refuses(\"a rank died; the same call resumes\");
    $resultant, \"checkpoint\", \"endless\", \"launcher\", \"$mpirun -n 2\");" &
  running=$!
  wait_for_size endless/evaluations 1000
  pkill -KILL $which -f "^[^ ]*pushforward-worker .*$PWD/endless"
  wait $running
done

# Three ranks resume what two have left.
rm batch/result
resize batch/evaluations 5000
cp batch/evaluations before
check 1 <<<"$setup equal($amplitude, \"checkpoint\", \"batch\", \"launcher\", \"$mpirun -n 3\"), expected);"
starts_with batch/evaluations before

# As on a fabric that forbids a fork after MPI_Init. The race for this job's first basis forks.
[[ $(uname) == Linux ]] || exit 0
cat >no_fork.c <<'END'
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
int MPI_Init(int* count, char*** words) {
  int status = PMPI_Init(count, words);
  fclose(fopen("armed", "w"));
  pthread_atfork(abort, NULL, NULL);
  return status;
}
END
mpicc -shared -fPIC no_fork.c -o no_fork.so
check 1 <<<"LIB \"polylib.lib\"; ring R = 32003,x(1..7),dp;
  equal(sumOverRoots(1, cyclic(7), \"launcher\", \"$mpirun -n 2 -x LD_PRELOAD=$PWD/no_fork.so\"), 924);"
[[ -e armed ]] || fail "the worker did not call the MPI_Init that forbids forks"
