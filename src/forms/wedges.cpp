#include "forms/wedges.hpp"

#include <algorithm>

#include "forms/pole_order.hpp"
#include "linear/matrix.hpp"
#include "support/tuning.hpp"
#include "symbolic/function_field.hpp"

namespace pushforward {

namespace {

/// Euclid's algorithm on the orders of the arguments along a letter, which divides by no number and
/// so serves every characteristic. The one argument that keeps the letter leaves `free`.
void take_pivot(std::vector<RationalFunction>& arguments, Subset& free,
                const RationalFunction& letter) {
  std::map<std::uint32_t, long> orders;
  for (const std::uint32_t row : free) {
    if (const long order = order_along(arguments[row], letter); order != 0) {
      orders.emplace(row, order);
    }
  }
  while (orders.size() > 1) {
    const auto [pivot, least] = *std::ranges::min_element(orders, {}, [&](const auto& entry) {
      return std::pair(std::labs(entry.second), arguments[entry.first].factors().size());
    });
    for (auto& [row, order] : orders) {
      if (row != pivot) {
        arguments[row] = arguments[row] / arguments[pivot].power(order / least);
        order %= least;
      }
    }
    std::erase_if(orders, [](const auto& entry) { return entry.second == 0; });
  }
  std::erase_if(free, [&](std::uint32_t row) { return orders.contains(row); });
}

Expression product_with_pivots(const Expression& product,
                               const std::vector<RationalFunction>& letters) {
  std::vector<Expression> operands = product.operands();
  std::vector<RationalFunction> arguments;
  Subset dlogs;
  for (const Expression& operand : operands) {
    if (operand.kind() == Expression::Kind::dlog) {
      dlogs.push_back(static_cast<std::uint32_t>(arguments.size()));
    }
    arguments.push_back(operand.function());
  }
  Subset free = dlogs;
  for (const RationalFunction& letter : letters) {
    take_pivot(arguments, free, letter);
  }
  for (const std::size_t row : dlogs) {
    operands[row] = Expression::dlog(arguments[row]);
  }
  return product.with_operands(product.constants(), operands);
}

bool is_numeric_one_form(const Expression& form) {
  return form.degree() == 1 && std::ranges::all_of(form.summands(), [](const Expression& term) {
           return term.is_term() && term.function().is_constant();
         });
}

Expression product_of_numbers_reduced(const Expression& product) {
  if (product.operands().size() <= tuning::most_wedges_for_a_volume ||
      !std::ranges::all_of(product.operands(), is_numeric_one_form)) {
    return product;
  }
  const FunctionField field(Ring(product.constants(), {}));
  const Symbols symbols = product.symbols();
  Matrix<FunctionField> rows(field, product.operands().size(), symbols.size());
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    for (const Expression& term : product.operands()[i].summands()) {
      if (const Symbol& symbol = term.differentials()[0];
          !contains(product.differentials(), symbol)) {
        RationalFunction& entry = rows(i, place_of(symbols, symbol));
        entry = entry + term.function().in(field.ring());
      }
    }
  }
  const RationalFunction factor = reduce_rows(field, rows);
  std::vector<Expression> operands(rows.rows(), Expression(product.constants()));
  for (std::size_t k = 0; k < rows.entries().size(); ++k) {
    Expression& operand = operands[k / symbols.size()];
    operand = operand + Expression(rows.entries()[k], {symbols[k % symbols.size()]});
  }
  return factor * product.with_operands(product.constants(), operands);
}

/// Changes each summand that is a product with several operands.
template <class Change> Expression with_products(const Expression& form, const Change& change) {
  std::vector<Expression> summands = form.summands();
  bool has_any = false;
  for (Expression& summand : summands) {
    if (summand.kind() == Expression::Kind::product && summand.degree() > 1 &&
        summand.operands().size() > 1) {
      poll_interrupt();
      summand = change(summand);
      has_any = true;
    }
  }
  return has_any ? Expression::sum(form.constants(), summands) : form;
}

} // namespace

std::optional<std::vector<WrittenDlogs>> written_dlogs(const Expression& form) {
  std::vector<WrittenDlogs> all;
  for (const Expression& summand : form.summands()) {
    const Expression::Factors factors = summand.factors();
    WrittenDlogs& own = all.emplace_back(WrittenDlogs{factors.function, {}});
    for (const Expression& operand : factors.operands) {
      if (operand.kind() != Expression::Kind::dlog) {
        return std::nullopt;
      }
      own.arguments.push_back(operand.function());
    }
    for (const Symbol& symbol : factors.differentials) {
      own.arguments.push_back(RationalFunction::symbol(factors.function.ring(), symbol));
      own.coefficient = own.coefficient * own.arguments.back();
    }
    if (!own.coefficient.is_constant()) {
      return std::nullopt;
    }
  }
  return all;
}

Expression with_pivots(const Expression& form, const std::vector<RationalFunction>& letters) {
  return with_products(
      form, [&](const Expression& product) { return product_with_pivots(product, letters); });
}

Expression with_numbers_reduced(const Expression& form) {
  return with_products(form, product_of_numbers_reduced);
}

} // namespace pushforward
