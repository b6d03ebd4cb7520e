#!/usr/bin/env bash
# The checkpoint folders of release 0.1.0 open: finished, stopped and deferred. And the worker takes
# its flags.
source "$SOURCE/tests/shell/common.bash"
mpirun="mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1"
mpirun+=" --mca oob_tcp_if_include lo"

# A kill leaves no result and half a record, and "defer" writes the job alone.
for state in finished stopped deferred worked; do
  cp -r "$SOURCE/tests/released/checkpoints" $state
done
rm {stopped,deferred,worked}/*/result {deferred,worked}/*/evaluations
for file in stopped/*/evaluations; do
  header=$(head -1 "$file" | wc -c)
  truncate -s $(((header + $(stat -c %s "$file")) / 2)) "$file"
done

# Makes each call on its folder, and prints how many of them found the result there.
open_all() {
  check >"$1.log" <<END || { cat "$1.log" >&2 && fail "a $1 folder does not open" >&2; }
LIB "stored.lib";
list jobs = storedJobs();
for (int k = 1; k <= size(jobs); k++)
{
  execute(jobs[k][2]);
  printlevel = 2;
  execute("equal(" + jobs[k][3] + ", \"checkpoint\", \"$1/" + jobs[k][1] + "\"), " + jobs[k][4] + ");");
  kill R;
}
END
  grep -c "holds the result" "$1.log" || true
}

folders=(finished/*)
[[ $(open_all finished) == "${#folders[@]}" ]] || fail "a finished job was not read"
for state in stopped deferred; do
  [[ $(open_all $state) == 0 ]] || fail "a $state job did not run"
  results=("$state"/*/result)
  ((${#results[@]} == ${#folders[@]})) || fail "a $state job left no result"
done

worker=$BUILD/singular/pushforward-worker
$mpirun -n 2 "$worker" --threads 2 --seed 5 worked/form 2>report
grep -q "roots 2" report || fail "the worker does not report"
$mpirun -n 1 "$worker" --quiet worked/names 2>report
[[ ! -s report ]] || fail "the worker is not quiet: $(<report)"
$mpirun -n 1 "$worker" worked/bezoutian 2>report
[[ $(open_all worked) == 3 ]] || fail "the worker's results were not read"
check <<END
ring R = (0,a),x,dp;
equal(sumOverRoots(x2, x2 - a, "launcher", "$mpirun -n 2"), 2a);
END
