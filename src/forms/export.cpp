#include "forms/export.hpp"

#include <cctype>
#include <set>

#include "forms/printing.hpp"
#include "support/interrupt.hpp"
#include "support/limits.hpp"

namespace pushforward {

namespace {

bool is_alphanumeric(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0; }

/// Whether the generator of the form's field is a square root of −1.
bool has_imaginary_unit(const Constants& constants) {
  return constants.is_extension() && constants.characteristic() == 0 &&
         constants.minimal_polynomial() == std::vector<Rational>{1, 0, 1};
}

Symbols with_generator(const Expression& form) {
  Symbols symbols = form.symbols();
  if (form.constants().is_extension()) {
    symbols.push_back(form.constants().generator());
  }
  return symbols;
}

class PythonSyntax final : public Syntax {
public:
  using Syntax::Syntax;

  std::string power(const std::string& base, long exponent) const override {
    return concat(base, "**", exponent);
  }
  std::string wedge(const Texts& factors) const override {
    return factors.size() == 1 ? factors[0] : "Wedge(" + joined(factors, ",") + ")";
  }
};

class FormProgramSyntax final : public Syntax {
public:
  using Syntax::Syntax;

  std::string power(const std::string& base, long exponent) const override {
    const std::string factor = exponent < 0 ? "den(" + base + ")" : base;
    return std::labs(exponent) == 1 ? factor : Syntax::power(factor, std::labs(exponent));
  }
  bool has_fractions() const override { return false; }
};

/// SymPy has some thousand names of its own. None is a letter with digits but those listed, and
/// none has an underscore before a last digit.
bool is_plain_in_python(const std::string& name) {
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const bool is_indexed = digits < name.size() && name[digits - 1] == '_';
  return is_indexed ||
         (digits == 1 &&
          !std::set<std::string>{"C", "E", "E1", "I", "N", "O", "Q", "S", "d"}.contains(name));
}

/// Python's compiler recurses once for each summand. So each sum, from `place` up to its end, is
/// put into brackets in groups, and those again.
std::string in_groups(const std::string& text, std::size_t& place) {
  constexpr std::size_t group = 30;
  std::vector<std::string> summands(1);
  for (; place < text.size() && text[place] != ')' && text[place] != ','; ++place) {
    const char letter = text[place];
    if ((letter == '+' || letter == '-') && !summands.back().empty() && text[place - 1] != '*') {
      summands.emplace_back();
    }
    summands.back() += letter;
    for (bool is_open = letter == '('; is_open && place + 1 < text.size();
         is_open = text[place] == ',') {
      summands.back() += in_groups(text, ++place);
      summands.back() += text[place];
    }
  }
  while (summands.size() > group) {
    std::vector<std::string> groups;
    for (auto first = summands.begin(); first != summands.end();) {
      const auto end = first + std::min<std::ptrdiff_t>(group, summands.end() - first);
      groups.push_back((groups.empty() ? "(" : "+(") + joined({first, end}, "") + ")");
      first = end;
    }
    summands = std::move(groups);
  }
  return joined(summands, "");
}

class Minors {
public:
  explicit Minors(const Expression& matrix)
      : rows_(matrix.rows()), skipped_(matrix.kind() == Expression::Kind::pfaffian ? 1 : 0),
        one_(RationalFunction(Ring(matrix.constants(), {}), 1)) {}

  Expression whole() { return minor(first_subset(rows_.size())); }

private:
  /// The minor of the last rows with these columns, or the Pfaffian of these rows and columns.
  Expression minor(const Subset& left) {
    if (left.empty()) {
      return one_;
    }
    if (const auto found = known_.find(left); found != known_.end()) {
      return found->second;
    }
    poll_interrupt();
    if (known_.size() > limits::wedge_terms) {
      throw TooLarge("a matrix has more than ", limits::wedge_terms, " minors to write");
    }
    const std::vector<Expression>& row =
        rows_[skipped_ == 1 ? left[0] : rows_.size() - left.size()];
    Expression total(one_.constants());
    for (std::ptrdiff_t k = 0; k + skipped_ < std::ssize(left); ++k) {
      if (const Expression& entry = row[left[k + skipped_]]; !entry.is_visibly_zero()) {
        Subset rest(left.begin() + skipped_, left.end());
        rest.erase(rest.begin() + k);
        total = total + (k % 2 == 0 ? entry : -entry) * minor(rest);
      }
    }
    return known_.emplace(left, total).first->second;
  }

  Square<Expression> rows_;
  std::ptrdiff_t skipped_;
  Expression one_;
  std::map<Subset, Expression> known_;
};

} // namespace

Expression without_matrices(const Expression& form) {
  std::unordered_map<const void*, Expression> images;
  for (const Expression& node : form.nodes()) {
    std::vector<Expression> operands;
    bool has_changed = false;
    for (const Expression& operand : node.operands()) {
      operands.push_back(images.at(operand.address()));
      has_changed = has_changed || operands.back().address() != operand.address();
    }
    const Expression image = has_changed ? node.with_operands(node.constants(), operands) : node;
    images.emplace(node.address(),
                   image.kind() >= Expression::Kind::determinant ? Minors(image).whole() : image);
  }
  return images.at(form.address());
}

Spellings identifiers(const Symbols& symbols, Spellings given,
                      const std::function<bool(const std::string&)>& is_reserved) {
  std::set<std::string> taken;
  for (const auto& entry : given) {
    taken.insert(entry.second);
  }
  Symbols sorted = symbols; // A name that needs no change has the first claim.
  std::stable_partition(sorted.begin(), sorted.end(), [](const Symbol& symbol) {
    return symbol.name().find_first_of("(@'") == std::string::npos;
  });
  for (const Symbol& symbol : sorted) {
    std::string name;
    for (const char letter : symbol.name()) {
      name += is_alphanumeric(letter) ? std::string(1, letter)
              : letter == '-'         ? "m"
              : letter == ')'         ? ""
                                      : "_";
    }
    name.insert(0, name[0] == '_' ? "v" : "");
    while (taken.contains(name) || is_reserved(name)) {
      name += '_';
    }
    if (given.emplace(symbol, name).second) {
      taken.insert(name);
    }
  }
  return given;
}

std::string python_text(const Expression& form, const Spellings& spellings) {
  Spellings names = identifiers(with_generator(form), spellings,
                                [](const std::string& /*name*/) { return false; });
  for (auto& [symbol, name] : names) {
    if (!spellings.contains(symbol) && !is_plain_in_python(name)) {
      name = concat("Symbol('", name, "')");
    }
  }
  if (has_imaginary_unit(form.constants()) && !spellings.contains(form.constants().generator())) {
    names.at(form.constants().generator()) = "I";
  }
  const std::string text = exported_text(without_matrices(form), PythonSyntax(std::move(names)));
  std::size_t place = 0;
  const std::string grouped = in_groups(text, place);
  return place == text.size() ? grouped : text; // A spelling may have brackets that do not match.
}

/// FORM reads X(1,3) as a function with arguments, and any text in square brackets as a name.
std::string form_program_text(const Expression& form, const Spellings& spellings) {
  Spellings names = spellings;
  if (has_imaginary_unit(form.constants())) {
    names.emplace(form.constants().generator(), "i_");
  }
  const Symbols symbols = with_generator(form);
  for (const Symbol& symbol : symbols) {
    const IndexedName name(symbol);
    const bool is_taken = name.stem == "den" ||
                          (form.degree() > 0 && (name.stem == "d" || name.stem == "dlog")) ||
                          (!name.indices.empty() && contains(symbols, Symbol(name.stem)));
    names.emplace(symbol, is_taken || !std::ranges::all_of(name.stem, is_alphanumeric)
                              ? "[" + symbol.name() + "]"
                          : name.indices.empty() ? name.stem
                                                 : name.stem + "(" + name.indices + ")");
  }
  return exported_text(without_matrices(form), FormProgramSyntax(std::move(names)));
}

} // namespace pushforward
