// A form is the number of its node. A new node has no number yet, and is written out.
#include "forms/form_wire.hpp"

namespace pushforward {

constexpr std::size_t new_node = SIZE_MAX;

void FormWriter::put_form(const Expression& form) {
  const auto known = numbers_.find(form.address());
  put(known == numbers_.end() ? new_node : known->second);
  if (known != numbers_.end()) {
    return;
  }
  put(form.operands().size());
  for (const Expression& operand : form.operands()) {
    put_form(operand);
  }
  put(form.kind());
  put_function(form.function());
  put_symbols(form.differentials());
  put(form.exponent());
  put(form.degree());
  numbers_.emplace(form.address(), numbers_.size());
}

Expression FormReader::take_form() {
  if (const auto number = take<std::size_t>(); number != new_node) {
    return nodes_[number];
  }
  std::vector<Expression> operands;
  for (auto count = take<std::size_t>(); count > 0; --count) {
    operands.push_back(take_form());
  }
  const auto kind = take<Expression::Kind>();
  auto node = std::make_shared<Expression::Node>(kind, take_function(), std::move(operands));
  node->differentials = take_symbols();
  node->exponent = take<long>();
  node->degree = take<int>();
  return nodes_.emplace_back(Expression(std::move(node)));
}

} // namespace pushforward
