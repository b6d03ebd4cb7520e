#!/usr/bin/env bash
# Each exported text is run in its own program, and must give the value that formAt gives.
source "$SOURCE/tests/shell/common.bash"
python=python3
$python -c 'import sympy' 2>/dev/null || python=/usr/bin/python3

# The names are reserved in one language or another. The form has a Pfaffian, a determinant, a power of
# a sum, a long coefficient, and a polynomial of 3,003 terms.
cat >write.sing <<'END'
LIB "scattering.lib";
ring R = (0,lambda,E,double,den,X(1)(3),X_1_3,t1,d),x,dp;
list point = lambda, 2, E, 3, double, 5, den, 7, X(1)(3), 11, X_1_3, 13, t1, 17, d, 19;
ratform part = 1 / ratform(lambda + E) - ratform(X(1)(3)) / (2 * X_1_3^2 * (den - 1));
ratform f = formPfaffian(list(list(0, part, double, 1), list(0, 0, t1, part^2), list(0, 0, 0, d), list(0, 0, 0, 0)))
            - formDeterminant(list(list(part, E), list(1, den))) / part^3 / (bigint(10)^400 * d + bigint(10)^400 + 1)
              * bigint(10)^400
            + ratform((lambda + E + double + den + t1 + d + 1)^8) / bigint(10)^14;
write(":w value", string(formAt(f, point)));
write(":w python", formString(f, "python"));
write(":w form", formString(f, "form"));
write(":w function.c", formString(f, "c"));
write(":w wedge", formString(dlog(lambda + 1) * extDiff(E) / d, "python"));
END
Singular -q write.sing </dev/null >log && [[ ! -s log ]] || fail "$(<log)"

$python - <<'END' || fail "SymPy finds another value"
from sympy import Function, Symbol, sympify
names = "lambda E double den X_1_3_ X_1_3 t1 d".split()
point = {Symbol(name): value for name, value in zip(names, [2, 3, 5, 7, 11, 13, 17, 19])}
assert sympify(open("python").read()).xreplace(point) == sympify(open("value").read())
wedge = Function("Wedge")(Function("dlog")(Symbol("lambda") + 1), Function("d")(Symbol("E")))
assert sympify(open("wedge").read()) == wedge / Symbol("d")
END

cat >check.frm <<END
Symbols lambda, E, double, [den], [X_1_3], t1, d, n;
CFunctions X, den;
Local difference = $(<form) - ($(<value));
#procedure values
id X(1,3) = 11;
Multiply replace_(lambda, 2, E, 3, double, 5, [den], 7, [X_1_3], 13, t1, 17, d, 19);
#endprocedure
#call values
Argument;
#call values
id den(n?number_) = 1/n;
EndArgument;
id den(n?number_) = 1/n;
Print;
.end
END
form check.frm >log 2>&1 && grep -q '^ *difference = 0;' log || fail "FORM says: $(tail -20 log)"

# The arguments come in the natural order of the symbols.
cat >main.cpp <<END
#include <cstdio>
extern "C" double f(double, double, double, double, double, double, double, double);
int main() { std::printf("%.12g\n", f(3, 11, 13, 19, 7, 5, 2, 17)); }
END
cc -std=c99 -Wall -Werror -c function.c && c++ main.cpp function.o -o main
[[ $(./main) == $($python -c "from fractions import Fraction; print('%.12g' % Fraction('$(<value)'))") ]] ||
  fail "C finds $(./main)"

# The manual's program, which must also raise an error of Singular's.
sed -n '/^```python$/,/^```$/{/^```/!p;}' "$SOURCE/docs/python.md" >manual.py
$python manual.py || fail "the program in python.md fails"
echo 'singular("1 +* 2;")' >>manual.py
{ $python manual.py 2>&1 || true; } | grep -q RuntimeError || fail "the program in python.md passes over an error"
