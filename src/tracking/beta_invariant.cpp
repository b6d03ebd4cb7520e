// Deletion and restriction: adding a hyperplane H to an arrangement lowers the Euler characteristic
// by that of the arrangement which the earlier ones cut out on H. The hyperplanes that hold the
// first variable are added last, so that each step removes that variable and many restrictions
// coincide.
#include "tracking/beta_invariant.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/budget.hpp"
#include "support/interrupt.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

namespace {

struct InOrder {
  bool operator()(const Rational& x, const Rational& y) const {
    return fmpq_cmp(x.raw(), y.raw()) < 0;
  }
  template <class Range> bool operator()(const Range& x, const Range& y) const {
    return std::ranges::lexicographical_compare(x, y, *this);
  }
};

/// The first slope of each form that is not 0 is 1.
using Planes = std::set<AffineForm, InOrder>;

/// Passes over a form that is constant.
void insert(Planes& planes, AffineForm form) {
  spend(tuning::operations_per_fraction * static_cast<double>(form.size()));
  const auto lead = std::find_if_not(form.begin(), form.end() - 1, std::mem_fn(&Rational::is_zero));
  if (lead != form.end() - 1) {
    std::ranges::transform(form, form.begin(),
                           [scale = *lead](const Rational& x) { return x / scale; });
    planes.insert(std::move(form));
  }
}

double euler_characteristic(const Planes& planes, std::map<Planes, double, InOrder>& known) {
  poll_interrupt();
  if (planes.empty() || planes.begin()->size() == 2) {
    return 1 - static_cast<double>(planes.size());
  }
  if (const auto found = known.find(planes); found != known.end()) {
    return found->second;
  }
  Planes without;
  std::vector<AffineForm> with;
  for (const AffineForm& form : planes) {
    AffineForm rest(form.begin() + 1, form.end());
    form[0].is_zero() ? insert(without, std::move(rest)) : with.push_back(std::move(rest));
  }
  double result = euler_characteristic(without, known);
  for (std::size_t k = 0; k < with.size(); ++k) {
    Planes restricted = without;
    spend(tuning::operations_per_fraction * static_cast<double>(without.size() * with[k].size()));
    for (AffineForm earlier : std::span(with).first(k)) {
      std::ranges::transform(earlier, with[k], earlier.begin(), std::minus());
      insert(restricted, std::move(earlier));
    }
    result -= euler_characteristic(restricted, known);
  }
  return known[planes] = result;
}

} // namespace

std::optional<double> beta_invariant(const std::vector<AffineForm>& planes) {
  return within_budget(tuning::work_for_beta, [&] {
    Planes all;
    std::ranges::for_each(planes, std::bind_front(insert, std::ref(all)));
    std::map<Planes, double, InOrder> known;
    return std::abs(euler_characteristic(all, known));
  });
}

} // namespace pushforward
