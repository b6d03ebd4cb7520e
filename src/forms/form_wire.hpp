// Forms on their way from a child process to its parent, with their shape and their shared parts.
#pragma once

#include "forms/expression.hpp"
#include "symbolic/function_wire.hpp"

namespace pushforward {

class FormWriter : public FunctionWriter {
public:
  void put_form(const Expression& form);

private:
  std::unordered_map<const void*, std::size_t> numbers_;
};

class FormReader : public FunctionReader {
public:
  using FunctionReader::FunctionReader;

  Expression take_form();

private:
  std::vector<Expression> nodes_;
};

} // namespace pushforward
