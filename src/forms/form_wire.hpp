// Forms on their way from a child process to its parent.
#pragma once

#include "arith/arith_wire.hpp"
#include "forms/form.hpp"

namespace pushforward {

class FormWriter : public ArithWriter {
public:
  void put_form(const Form& form);
};

class FormReader : public ArithReader {
public:
  using ArithReader::ArithReader;

  Form take_form();
};

} // namespace pushforward
