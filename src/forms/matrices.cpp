#include "forms/matrices.hpp"

#include "forms/identity.hpp"
#include "forms/kept_calculus.hpp"

namespace pushforward {

namespace {

Constants field_of_entries(const Square<Expression>& rows) {
  Constants constants;
  for (const std::vector<Expression>& row : rows) {
    if (row.size() != rows.size()) {
      throw Error("the matrix must be square, but it has ", rows.size(), " rows and one of length ",
                  row.size());
    }
    for (const Expression& entry : row) {
      constants = common_constants(constants, entry.constants());
    }
  }
  return constants;
}

std::string entry_name(std::size_t i, std::size_t j) {
  return concat("A[", i + 1, ',', j + 1, ']');
}

Square<Expression> scalars_over(const Constants& constants, Square<Expression> rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      rows[i][j] = over(rows[i][j], constants).scalar(entry_name(i, j));
    }
  }
  return rows;
}

} // namespace

Expression determinant_of(const Square<Expression>& rows) {
  const Constants constants = field_of_entries(rows);
  return Expression::determinant(constants, scalars_over(constants, rows));
}

Expression pfaffian_of(const Square<Expression>& rows) {
  const Constants constants = field_of_entries(rows);
  const Square<Expression> entries = scalars_over(constants, rows);
  bool is_triangular = true;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!is_zero(entries[i][i])) {
      throw Error("the diagonal must be 0, but ", entry_name(i, i), " is not");
    }
    is_triangular =
        is_triangular && std::all_of(entries[i].data(), &entries[i][i],
                                     [](const Expression& entry) { return is_zero(entry); });
  }
  for (std::size_t i = 0; i < entries.size() && !is_triangular; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!is_zero(entries[i][j] + entries[j][i])) {
        throw Error("the matrix must be antisymmetric, or 0 below its diagonal, but ",
                    entry_name(i, j), " is not -", entry_name(j, i));
      }
    }
  }
  return Expression::pfaffian(constants, entries);
}

} // namespace pushforward
