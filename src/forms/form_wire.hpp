// Forms on their way from a child process to its parent, with their shape and their shared parts.
#pragma once

#include "arith/arith_wire.hpp"
#include "forms/expression.hpp"

namespace pushforward {

class FormWriter : public ArithWriter {
public:
  void put_form(const Expression& form);

private:
  std::unordered_map<const void*, std::size_t> numbers_;
};

class FormReader : public ArithReader {
public:
  using ArithReader::ArithReader;

  Expression take_form();

private:
  std::vector<Expression> nodes_;
};

} // namespace pushforward
