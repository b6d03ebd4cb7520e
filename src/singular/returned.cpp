#include "singular/returned.hpp"

#include <algorithm>

#include "singular/ratform_type.hpp"

namespace pushforward {

Returned::Returned(Expression form) : Returned(ratform_type(), new_form_data(std::move(form))) {}

Returned::Returned(const std::string& text) : Returned(STRING_CMD, omStrDup(text.c_str())) {}

Returned::Returned(std::vector<Returned> entries) : Returned(LIST_CMD, omAllocBin(slists_bin)) {
  auto* list = static_cast<lists>(data_);
  list->Init(static_cast<int>(entries.size()));
  for (std::size_t k = 0; k < entries.size(); ++k) {
    entries[k].move_into(&list->m[k]);
  }
}

Returned Returned::integer(long value) {
  return {INT_CMD, reinterpret_cast<void*>(value)}; // NOLINT: Singular holds an int as a pointer.
}

Returned Returned::ideal_of(std::vector<OwnedPoly> generators) {
  Returned result(IDEAL_CMD, idInit(std::max(static_cast<int>(generators.size()), 1), 1));
  std::ranges::transform(generators, static_cast<ideal>(result.data_)->m,
                         [](OwnedPoly& generator) { return generator.release(); });
  return result;
}

Returned Returned::square_matrix(std::size_t size, std::vector<OwnedPoly> entries) {
  const int rows = std::max(static_cast<int>(size), 1);
  Returned result(MATRIX_CMD, mpNew(rows, rows));
  std::ranges::transform(entries, static_cast<matrix>(result.data_)->m,
                         [](OwnedPoly& entry) { return entry.release(); });
  return result;
}

Returned::~Returned() {
  sleftv rest;
  rest.Init();
  move_into(&rest);
  rest.CleanUp();
}

void Returned::move_into(leftv target) {
  target->rtyp = type_;
  target->data = release();
}

} // namespace pushforward
