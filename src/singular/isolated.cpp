// The child builds the interpreter's own objects, and the parent only copies them. So the parent
// has no long call left to make, and needs no more memory than the child has just had.
#include "singular/isolated.hpp"

#include "forms/form_wire.hpp"
#include "singular/floating.hpp"
#include "singular/guard.hpp"
#include "singular/ratform_type.hpp"
#include "support/interrupt.hpp"

namespace pushforward {

namespace {

class ValueWriter : public FormWriter {
public:
  void put_value(int type, void* data) {
    put(type);
    if (type == INT_CMD) {
      put(reinterpret_cast<long>(data));
    } else if (type == STRING_CMD) {
      put_text(static_cast<const char*>(data));
    } else if (type == NUMBER_CMD) {
      put_number(static_cast<number>(data), currRing->cf);
    } else if (type == POLY_CMD) {
      put_poly(static_cast<poly>(data), currRing);
    } else if (type == IDEAL_CMD || type == MATRIX_CMD) {
      put_matrix(static_cast<matrix>(data));
    } else if (type == LIST_CMD) {
      auto* list = static_cast<lists>(data);
      put(list->nr + 1);
      for (const sleftv& entry : std::span(list->m, list->nr + 1)) {
        put_value(entry.rtyp, entry.data);
      }
    } else if (type != NONE) {
      put_form(form_in(data));
    }
  }

private:
  void put_matrix(matrix entries) {
    put(MATROWS(entries));
    put(MATCOLS(entries));
    for (poly entry : std::span(entries->m, MATROWS(entries) * MATCOLS(entries))) {
      put_poly(entry, currRing);
    }
  }

  void put_poly(poly value, ring home) {
    for (; value != nullptr; pIter(value)) {
      put(true);
      put_number(pGetCoeff(value), home->cf);
      put_all(std::span(&value->exp[0], home->ExpL_Size));
    }
    put(false);
  }

  void put_number(number value, coeffs domain) {
    if (nCoeff_is_algExt(domain) != 0) {
      put_poly(reinterpret_cast<poly>(value), domain->extRing);
    } else if (nCoeff_is_transExt(domain) != 0) {
      auto* parts = reinterpret_cast<fraction>(value);
      put_poly(parts == nullptr ? nullptr : NUM(parts), domain->extRing);
      put_poly(parts == nullptr ? nullptr : DEN(parts), domain->extRing);
    } else if (is_floating(domain)) {
      const auto [re, im] = as_held(value, domain);
      put_rational(re);
      put_rational(im);
    } else {
      put_rational(to_rational(value, domain));
    }
  }
};

class ValueReader : public FormReader {
public:
  using FormReader::FormReader;

  Returned take_value() {
    const auto type = take<int>();
    if (type == INT_CMD) {
      return Returned::integer(take<long>());
    }
    if (type == STRING_CMD) {
      return take_text();
    }
    if (type == NUMBER_CMD) {
      return take_number(currRing->cf);
    }
    if (type == POLY_CMD) {
      return take_poly(currRing);
    }
    if (type == IDEAL_CMD || type == MATRIX_CMD) {
      return take_matrix(type);
    }
    if (type == LIST_CMD) {
      std::vector<Returned> entries;
      for (auto count = take<int>(); count > 0; --count) {
        entries.push_back(take_value());
      }
      return entries;
    }
    return type == NONE ? Returned() : take_form();
  }

private:
  Returned take_matrix(int type) {
    const auto rows = take<int>();
    std::vector<OwnedPoly> entries;
    for (int count = rows * take<int>(); count > 0; --count) {
      entries.push_back(take_poly(currRing));
    }
    return type == IDEAL_CMD ? Returned::ideal_of(std::move(entries))
                             : Returned::square_matrix(rows, std::move(entries));
  }

  OwnedPoly take_poly(ring home) {
    OwnedPoly value(nullptr, home);
    for (poly* end = &value.get(); take<bool>(); end = &pNext(*end)) {
      poll_interrupt();
      OwnedNumber coefficient = take_number(home->cf);
      *end = p_Init(home);
      pSetCoeff0(*end, coefficient.release());
      take_all(std::span(&(*end)->exp[0], home->ExpL_Size));
    }
    return value;
  }

  OwnedNumber take_number(coeffs domain) {
    if (nCoeff_is_algExt(domain) != 0) {
      return {reinterpret_cast<number>(take_poly(domain->extRing).release()), domain};
    }
    if (is_floating(domain)) {
      return floating_number({take_rational(), take_rational()}, domain);
    }
    if (nCoeff_is_transExt(domain) == 0) {
      return from_rational(take_rational(), domain);
    }
    OwnedPoly top = take_poly(domain->extRing);
    OwnedPoly bottom = take_poly(domain->extRing);
    if (top.get() == nullptr) {
      return {nullptr, domain};
    }
    OwnedNumber value(n_Init(1, domain), domain);
    auto* parts = reinterpret_cast<fraction>(value.get());
    std::swap(NUM(parts), top.get());
    std::swap(DEN(parts), bottom.get());
    return value;
  }
};

} // namespace

Returned isolated(const std::function<Returned()>& compute) {
  // FLINT's own threads, which Singular's --flint-threads starts, do not come along.
  const AroundFork flint_threads([] {}, [] { flint_set_num_workers(0); });
  std::optional<Returned> value;
  const auto encode = [&] {
    ValueWriter writer;
    writer.put_value(value->type(), value->data());
    return writer.finish();
  };
  const std::optional<std::string> bytes =
      run_isolable([&] { value.emplace(compute()); }, encode, attend_host);
  return bytes ? ValueReader(*bytes).take_value() : std::move(*value);
}

} // namespace pushforward
