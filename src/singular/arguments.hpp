// Reads the interpreter's values as what a command needs, or says what is wrong with them.
#pragma once

#include "forms/expression.hpp"
#include "singular/ring_view.hpp"

namespace pushforward {

/// The basering, looked at only if a command needs it.
class Basering {
public:
  /// Throws if there is none, or if it is not supported.
  const RingView& view() const;
  /// The constants and the symbols of the basering, or Q and none where there is no usable one.
  Constants constants() const { return usable() ? view().constants() : Constants(); }
  Symbols symbols() const;
  /// As RingView::narrowed.
  Expression narrowed(const Expression& form) const {
    return usable() ? view().narrowed(form) : form;
  }

private:
  static bool usable() { return currRing != nullptr && !RingView::obstacle(currRing); }

  mutable std::optional<RingView> view_;
};

class Argument {
public:
  /// `role` names it in messages, as in "the second argument".
  Argument(leftv value, std::string role, const Basering& basering)
      : value_(value), role_(std::move(role)), basering_(&basering) {}

  int type() const { return value_->Typ(); }
  bool is_list() const { return type() == LIST_CMD; }
  /// A matrix counts as the ideal of its entries, row by row.
  bool is_ideal() const { return type() == IDEAL_CMD || type() == MATRIX_CMD; }
  const std::string& role() const { return role_; }
  Argument named(std::string role) const { return {value_, std::move(role), *basering_}; }
  [[noreturn]] void refuse(const std::string& expected) const;

  /// The form from whatever `ratform()` takes. Integers and text are over the basering's field.
  Expression form() const;
  /// The same form with integers over Q, so that they go with a form over any field.
  Expression operand() const;
  /// A 0-form, from an operand or from text.
  RationalFunction image() const;
  Symbol symbol() const;
  std::string text() const;
  long integer() const;

  /// The entries of a list, which it must be.
  std::vector<Argument> entries() const;
  /// The entries of a list or an ideal, or else the one value.
  std::vector<Expression> forms() const;
  /// The same as 0-forms, and those expanded. A list may hold ideals.
  std::vector<Expression> scalars() const;
  std::vector<RationalFunction> functions() const;
  /// The rows of a matrix, or of a list of lists. One that is antisymmetric may be unset up to its
  /// diagonal.
  Square<Expression> rows(bool is_antisymmetric) const;
  Symbols symbols() const;
  /// The pairs of list(x, value, …) in their order. No symbol may come twice.
  std::vector<std::pair<Symbol, Argument>> pairs() const;
  /// The substitution from list(x, value, …).
  Substitution substitution() const;

private:
  template <class Pointer> Pointer data() const { return static_cast<Pointer>(value_->Data()); }

  leftv value_;
  std::string role_;
  const Basering* basering_;
};

/// The arguments of a call, taken from left to right.
class Arguments {
public:
  explicit Arguments(leftv first) : next_(first) {}

  const Basering& basering() const { return basering_; }
  bool empty() const { return next_ == nullptr; }
  Argument take(const std::string& role);
  /// Takes the list `#` that a procedure of the library passes on.
  std::vector<Argument> take_rest(const std::string& role);

private:
  leftv next_;
  Basering basering_;
};

} // namespace pushforward
