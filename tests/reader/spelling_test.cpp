// Numbers, names and lists as other systems and people write them.
#include "helpers.hpp"

namespace pushforward {

namespace {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

const Symbols usual_ring = symbols_named({"x", "y", "a", "eta", "X(1)(3)"});

/// The second of each pair is in the plain syntax, with every operator written.
void expect_meanings(const TextPairs& pairs, const Symbols& known = usual_ring) {
  for (const auto& [given, plain] : pairs) {
    EXPECT_EQ(parse_form(given, Constants(), known), parse_stored_form(plain, Constants()))
        << given;
  }
}

void expect_refusals(const TextPairs& pairs, const Symbols& known = usual_ring) {
  for (const auto& [given, message] : pairs) {
    EXPECT_TRUE(
        mentions(error_of([&, &text = given] { parse_form(text, Constants(), known); }), message))
        << given;
  }
}

std::vector<Form> list_of(const std::string& text) {
  std::vector<Form> forms;
  for (const Expression& entry : parse_forms(text, Constants(), usual_ring)) {
    forms.push_back(expanded(entry));
  }
  return forms;
}

} // namespace

TEST(Spelling, ScientificNumbersAreExact) {
  expect_meanings({{"1.9230E-06", "1923/1000000000"},
                   {"2e3", "2000"},
                   {"1.5*^-3", "3/2000"},
                   {"2*^3 x", "2000*x"},
                   {".5e+1", "5"},
                   {"1.e2", "100"},
                   {"1e\u22122", "1/100"},
                   {"1/2e3", "1/2000"},
                   {"2e1^2", "400"},
                   {"2e3x", "2000*x"},
                   {"1e-10000", "1/10^10000"}});
  EXPECT_EQ(form_of("2e-1", 7), form_of("3", 7)); // 5·3 = 1 modulo 7.
  expect_refusals({{"1e10001", "limit of 10000"},
                   {"1*^-99999999999999999999", "limit of 10000"},
                   {"1e2.5", "decimal point"},
                   {"1.5`-3", "a precision or a further term"},
                   {"x^2e1", "must be an integer"},
                   {"e^2+2e-3", "column 6: this scale is ambiguous"},
                   {"2e3+e3", "this scale is ambiguous"}});
}

TEST(Spelling, ASymbolOfTheRingMakesAScaleAmbiguous) {
  const Symbols known = symbols_named({"e", "E3", "d"});
  expect_refusals({{"2e3", "column 2: a letter directly after"},
                   {"2e-3", "ambiguous"},
                   {"2E3", "ambiguous"},
                   {"1.0d-3", "ambiguous"}},
                  known);
  expect_meanings({{"2e", "2*e"},
                   {"2e - 3", "2*e-3"},
                   {"2d-3", "2*d-3"},
                   {"2E-3", "1/500"},
                   {"2E4", "20000"},
                   {"2*^3 e", "2000*e"}},
                  known);
}

TEST(Spelling, Quotients) {
  expect_meanings({{"1//2", "1/2"},
                   {"x+1//2*y", "x+y/2"},
                   {"(x+1)//(y-1)", "(x+1)/(y-1)"},
                   {"x//y^2//-3", "-x/(3*y^2)"},
                   {"Rational[3,2]", "3/2"},
                   {"Rational(-1, 2)^2", "1/4"},
                   {"1/Rational[2,3] x", "3*x/2"},
                   {"rat(x+1,y)*d(x)", "(x+1)/y*d(x)"},
                   {"den(2)*den(x-a)^2", "1/(2*(x-a)^2)"},
                   {"den*rat", "rat*den"}});
  expect_refusals({{"x+1 // the first", "column 5: this // may start a comment"},
                   {"x+1 //2", "may start a comment"},
                   {"x//Simplify", "may start a comment"},
                   {"// x\ny", "may start a comment"},
                   {"1/2//3", "set brackets"},
                   {"1//2x", "divisor"},
                   {"x//2 y", "divisor"},
                   {"Rational[1,0]", "division by zero"},
                   {"rat(1)", "second argument of rat"},
                   {"rat(1,2,3)", "no further argument"},
                   {"den(1,5)", "no further argument"},
                   {"rat(1)(2)", "function or a symbol"},
                   {"den (x)", "function or a symbol"}});
  expect_refusals({{"den(2)", "function or a symbol"}, {"rat(1,2)", "function or a symbol"}},
                  symbols_named({"den(1)", "rat"}));
}

TEST(Spelling, ANumberBeforeASymbolOfTheRing) {
  expect_meanings({{"3x", "3*x"},
                   {"-3x^2+0.5eta", "-3*x^2+eta/2"},
                   {"2X[1,3]", "2*X(1)(3)"},
                   {"3x/2", "3*x/2"},
                   {"1/(2x)", "1/(2*x)"}});
  expect_refusals({{"3I", "I is no symbol of the basering"},
                   {"3xy", "column 2: a letter directly after"},
                   {"3x2", "a letter directly after"},
                   {"1_000", "a letter directly after"},
                   {"1/2x", "column 4: this factor is ambiguous"},
                   {"1/-2x", "divisor"},
                   {"x^2y", "exponent"},
                   {"2^3x", "exponent"}});
}

TEST(Spelling, GreekLettersAndScripts) {
  expect_meanings({{"η+\\[Eta]+2η", "4*eta"},
                   {"μ₁ \u00B5₁₂ \\[CapitalGamma]", "mu1*mu12*Gamma"},
                   {"ε+\\[CurlyEpsilon]+ϕ+\\[Phi]", "2*epsilon+2*phi"},
                   {"λ[1,2] α_1 β'", "lambda(1)(2)*alpha_1*beta'"},
                   {"x₁x₂²", "x1*x2^2"},
                   {"x²³", "x^23"},
                   {"x⁻¹+(x+1)⁺²", "1/x+(x+1)^2"},
                   {"-3x²y³", "-3*x^2*y^3"},
                   {"10⁻³", "1/1000"}});
  expect_meanings({{"Δx", "Deltax"}}, symbols_named({"Deltax"}));
  expect_meanings({{"η", "eta"}}, symbols_named({"e", "t", "a"}));
  EXPECT_EQ(parse_symbol("μ₁").name(), "mu1");
  EXPECT_EQ(parse_form("η", Constants(), {Symbol("η")}).symbols(), Symbols{Symbol("η")});
  expect_refusals({{"αβ", "one name or a product"},
                   {"λx", "one name or a product"},
                   {"ϕ-φ", "would both be phi"},
                   {"x1₂", "subscript is ambiguous"},
                   {"x₁2", "subscript is ambiguous"},
                   {"x²3", "all its digits"},
                   {"x⁻", "must be an integer"},
                   {"x²⁻¹", "must be an integer"},
                   {"x²^3", "power of a power"},
                   {"x^2³", "power of a power"},
                   {"x²_a", "character _"},
                   {"x¹⁰⁰⁰⁰⁰¹", "limit"},
                   {"1/x²y", "divisor"},
                   {"1/x₁x₂", "divisor"}});
}

TEST(Spelling, APrecisionChangesNoValue) {
  expect_meanings({{"1.5`20", "3/2"},
                   {"1.5`20*^3 x", "1500*x"},
                   {"0.1`15.954589770191005*^-2", "1/1000"},
                   {"2.``30. x - 1.5` - 3", "2*x-9/2"},
                   {"1.5`-x", "3/2-x"}});
}

TEST(Spelling, LoweredIndices) {
  expect_meanings({{"Subscript[X,1,3] + X_{1,3} + 2X_{1, 3} + X_(1,3)", "5*X(1)(3)"},
                   {"Subscript[\\[Alpha], -1]^2 k_{2}", "alpha(-1)^2*k(2)"},
                   {"k_(1,2) + k_1 + X_(1)(3)", "k_(1)(2)+k_1+X_(1)(3)"}});
  expect_meanings(
      {{"Subscript[x,1] k_{1,2} m_{3} s_{1,2} X_(1,3)", "x1*k_(1)(2)*m_3*s12*X_(1)(3)"}},
      symbols_named({"x1", "k_(1)(2)", "m_3", "s12", "X_(1)(3)", "X(1)(3)"}));
  expect_refusals({{"Subscript[x,1]-x1", "column 16: this and an earlier name may be two"},
                   {"s_{1,2}-s_{12}", "may be two symbols"},
                   {"m_{3}", "the basering's m_3 or its m3"},
                   {"Subscript[x,j]", "no integer indices"},
                   {"k_{1", "has no meaning"}},
                  symbols_named({"x1", "m_3", "m3", "s12"}));
}

TEST(Spelling, OtherFunctionsAreRefusedByName) {
  for (const char* root : {"Sqrt[2]^2-2", "sqrt(3)", "SQRT(x)", "sqrt (x)", "2sqrt(3)", "Surd[2,3]",
                           "RootOf(x^2-2)", "√2", "2^(1/2)", "x^0.5"}) {
    expect_refusals({{root, "\"algebraic\""}});
  }
  expect_refusals({{"Log[2]", "function Log"},
                   {"1+exp(1)", "column 3: the function exp"},
                   {"log x", "function log"},
                   {"sin^2(x)", "function sin"},
                   {"cos²x", "function cos"},
                   {"Zeta[3]", "function Zeta"},
                   {"Complex[0,1]", "function Complex"},
                   {"Power[2,3]", "function Power"},
                   {"binomial(4,2)", "function binomial"}});
  expect_meanings({{"b(3) gamma[1] Gamma x", "b(3)*gamma(1)*Gamma*x"}, {"exp^2+log", "exp^2+log"}});
  const Symbols known = symbols_named({"Sqrt(2)", "rat(1)(2)", "exp"});
  expect_meanings({{"Sqrt[2] rat(1,2) exp x", "Sqrt(2)*rat(1)(2)*exp*x"}}, known);
  expect_refusals({{"Sqrt[3]", "function Sqrt"}}, known);
}

TEST(Lists, EntriesAndEquations) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> pairs{
      {"x, y", {"x", "y"}},
      {"x;\r\ny;\r\n", {"x", "y"}},
      {"{x^2 == a, y = 2}", {"-a+x^2", "y-2"}},
      {"[x, y,];", {"x", "y"}},
      {"x, y; a", {"x", "y", "a"}},
      {"x \\[Equal] -1", {"x+1"}},
      {"x-1,2*y,3;", {"x-1", "2*y", "3"}},
      {"x-1,2*y,a,\ny", {"x-1", "2*y", "a", "y"}},
      {"{1,5,0,0.5}", {"1", "5", "0", "1/2"}},
      {"x^2,3; y", {"x^2", "3", "y"}},
      {"X[1,3]; rat(1,2); Wedge[d[x],d[y]] = 0", {"X(1)(3)", "1/2", "d(x)*d(y)"}},
      {"x\n+y*\na, (x\ny)", {"a*y+x", "x*y"}},
      {"{}", {}},
      {"[ ];", {}}};
  for (const auto& [given, entries] : pairs) {
    std::vector<Form> expected;
    for (const std::string& entry : entries) {
      expected.push_back(form_of(entry));
    }
    EXPECT_EQ(list_of(given), expected) << given;
  }
}

TEST(Lists, Refusals) {
  const TextPairs pairs{{"x,,y", "column 3: expected a number"},
                        {",", "expected a number"},
                        {" (* none *) ", "the text is empty"},
                        {"{x, y", "but found the end"},
                        {"{x, y]", "but found ]"},
                        {"{x}, {y}", "the end after the list"},
                        {"[x+1]*2", "the end after the list"},
                        {"{{x}, {y}}", "do not nest"},
                        {"y, I = {x}", "whole list"},
                        {"(x, y)", "comma is ambiguous"},
                        {"x = y = a", "at most one ="},
                        {"x =", "found the end"},
                        {"x <= 1", "character <"},
                        {"x, 1 = d(x)", "column 6: cannot add"},
                        {"x+y\nx-y", "line 2, column 1: this line may be a new entry"},
                        {"1,5*x; y", "column 2: this comma is ambiguous"},
                        {"{x-0,5, y}", "column 5: this comma is ambiguous"},
                        {"x-1,000", "comma is ambiguous"}};
  for (const auto& [given, message] : pairs) {
    EXPECT_TRUE(mentions(error_of([&text = given] { list_of(text); }), message)) << given;
  }
  expect_refusals({{"x^2 = a", "parseForms"},
                   {"{x, y}", "parseForms"},
                   {"x, y", "parseForms"},
                   {"x; y", "parseForms"}});
}

} // namespace pushforward
