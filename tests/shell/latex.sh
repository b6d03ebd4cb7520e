#!/usr/bin/env bash
# The LaTeX text compiles without any package, whatever the symbols are called.
source "$SOURCE/tests/shell/common.bash"
check 1 <<'END'
ring R = (0,i),(a_1,a_b_c,@x,x',x'1,x1(2),X(1)(-3),alpha,Omega2,frac,d,d(1),A_),dp;
minpoly = i2 + 2;
ratform w;
int k;
for (k = 1; k <= nvars(R); k++) { w = w + dlog(var(k)^3 + i/2) * var(k)^2 / var(k % nvars(R) + 1)^2; }
write("form.tex", "\\documentclass{article}\\begin{document}$" + formString(w * extDiff(alpha), "latex")
                  + "$\\end{document}");
equal(ratform(formString(w, "mathematica")), w);
def T = twistorRing(6, 3); setring T;
w = formInLetters(pushforward(twistorForm(6, 3), twistorEquations(6, 3)), spinorLetters(6));
write("brackets.tex", "\\documentclass{article}\\begin{document}$"
      + formString(w * ratform("m^2*ang(1)(2)^3"), "latex", spinorLetters(6, "latex") + list("m", "p^2"))
      + "$\\end{document}");
END
for file in form.tex brackets.tex; do
  pdflatex -interaction=nonstopmode -halt-on-error $file >log || { cat log && fail "pdflatex $file"; }
done
