#!/usr/bin/env bash
# Past each limit comes a refusal, also under a cap of 2 GB on memory. Where exactly they lie is
# tested here for files, threads, primes and memory, and for the others in support/limits_test.cpp.
source "$SOURCE/tests/shell/common.bash"
head -c 100000 /dev/zero | tr '\0' '(' >deep
resize full $((128 * 1024 * 1024))
resize huge $((128 * 1024 * 1024 + 1))
for terms in 254000 258000; do # With 2,000 symbols, 256,000 terms reach the limit.
  { seq -f '+x%g' 1999 && head -c "$terms" /dev/zero | sed 's/./+0/g'; } >"terms$terms"
done
seq 300000 | sed 's/.*/+&*x^&*y/' >long
stage_a_large_machine
ulimit -v 2000000
check 18 <<'END'
refuses("nest deeper than the limit"); readForm("deep");
refuses("larger than the limit of 128 MB"); readForm("huge");
refuses("line 1, column 1"); readForm("full");
equal(diff(readForm("terms254000"), "x1999"), 1);
refuses("terms times symbols is past the limit"); readForm("terms258000");
ring Below = (536870909,a),x,dp;
equal(sumOverRoots(x^2, x^2 - a, "engine", "exact", "threads", 1024), 2*a);
refuses("must be from 1 to 1024"); sumOverRoots(x^2, x^2 - a, "threads", 1025);
ring Above = (536870923,a),x,dp;
refuses("2^29"); sumOverRoots("1/x^2", x^2 - a, "engine", "exact");
equal(formAt(readForm("long"), list("x", 1, "y", 2)), bigint(300000) * 300001);
ring R = (0,a(1..40)),(x(1..12)),dp;
refuses("past the limit of 1000000"); ratform(x(1))^2000000;
refuses("too large to expand"); poly(ratform(x(1) + x(2) + x(3) + x(4) + 1)^5000);
refuses("too large to expand");
poly(ratform(x(1) + x(2) + 1)^400 * ratform(x(3) + x(4) + 1)^400 + 1);
ratform left, right = 1, 1;
int place;
for (place = 1; place <= 10; place++)
{
  left = left * extDiff(a(place) + a(10 + place));
  right = right * extDiff(a(20 + place) + a(30 + place));
}
refuses("the wedge product has more coefficients"); formTerms(left * right);
ideal I;
ratform volume = 1;
int k, j;
for (k = 1; k <= 12; k++) { I[k] = x(k)^3 - a(k); }
refuses("more roots than the limit of 50000"); sumOverRoots(1, I);
for (k = 1; k <= 12; k++) { I[k] = x(k)^2 - a(k); }
refuses("past the limit of 2000000"); companionMatrices(I);
ring P = 32003,(x,y),dp;
refuses("MB at one point, but this machine has only 1638 MB to spare"); globalResidue("1/(x+1)", ideal(x^120, y^120));
setring R;
for (k = 1; k <= 12; k++)
{
  I[k] = x(k);
  for (j = 1; j <= 40; j++) { I[k] = I[k] + random(1, 99) * a(j); }
  volume = volume * extDiff(x(k));
}
refuses("past the limit of 2000000"); pushforward(volume, I, "engine", "exact");
refuses("past the limit of 2000000"); pushforward(volume, I, "engine", "sampled");
END
