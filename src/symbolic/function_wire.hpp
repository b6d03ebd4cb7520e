// Numbers, polynomials and rational functions on their way from a child process to its parent. What
// was shared is sent once, and is shared again.
#pragma once

#include <unordered_map>

#include "support/wire.hpp"
#include "symbolic/rational_function.hpp"

namespace pushforward {

/// What it is given must outlive it.
class FunctionWriter : public WireWriter {
public:
  void put_rational(const Rational& number);
  void put_symbols(const Symbols& symbols);
  void put_constants(const Constants& constants);
  void put_function(const RationalFunction& function);

protected:
  /// Writes the number of an object among those of its kind, and says whether it is new.
  using Numbering = std::unordered_map<const void*, std::size_t>;
  bool put_number_of(Numbering& known, const void* object);

private:
  void put_integer(const fmpz* integer);
  void put_polynomial(const Polynomial& polynomial);

  Numbering extensions_;
  Numbering rings_;
  Numbering polynomials_;
};

class FunctionReader : public WireReader {
public:
  using WireReader::WireReader;

  Rational take_rational();
  Symbols take_symbols();
  Constants take_constants();
  RationalFunction take_function();

protected:
  /// The object whose number comes next. `read` reads one that is new.
  template <class Object, class Read>
  Object take_numbered(std::vector<Object>& known, const Read& read) {
    const auto number = take<std::size_t>();
    if (number == known.size()) {
      known.push_back(read());
    }
    return known[number];
  }

private:
  void take_integer(fmpz* integer);
  Polynomial take_polynomial();

  std::vector<Constants> extensions_;
  std::vector<Ring> rings_;
  std::vector<Polynomial> polynomials_;
};

} // namespace pushforward
