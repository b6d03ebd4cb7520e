// Zippel's interpolation ("Probabilistic algorithms for sparse polynomials", 1979), for all factors
// that hold the axis x at once. The other variables start at the base, and are released one by one.
//
// To release z, the function is factored on planes in x and z, at a geometric sequence of values
// for the variables that were released before. Where z is at the base, each factor on a plane
// agrees with one of the slices so far. That tells which factor it is, and fixes its scale. Each
// coefficient of x^i·z^j then has only monomials that the slice has beside x^i.
#include "reconstruct/slice_growth.hpp"

#include <deque>
#include <set>

#include "linear/matrix.hpp"
#include "reconstruct/plane_factors.hpp"
#include "reconstruct/vandermonde.hpp"
#include "support/luck.hpp"

namespace pushforward {

namespace {

/// The points start·ratio^k.
struct Sequence {
  Point start;
  Point ratio;
};

/// A polynomial whose monomials are among some candidates. It takes one value for each candidate,
/// or two for each of its own terms if that is less.
class SparseFit {
public:
  SparseFit(const ModularBox& modular, const std::set<Exponents>& candidates, const Point& ratio)
      : field_(modular.field), spare_(modular.spare()), recurrence_(field_) {
    for (const Exponents& monomial : candidates) {
      if (!candidates_.emplace(monomial_at(field_, monomial, ratio), monomial).second) {
        throw Unlucky("two monomials have one value at a random point");
      }
    }
    if (candidates.empty()) {
      nodes_.emplace();
    }
  }

  bool is_done() const { return nodes_.has_value(); }

  void add(Word value) {
    if (is_done()) {
      return;
    }
    values_.push_back(value);
    recurrence_.append({&value, 1});
    if (values_.size() == candidates_.size()) {
      nodes_.emplace();
      for (const auto& entry : candidates_) {
        nodes_->push_back(entry.first);
      }
    } else if (const std::optional<Univariate> minimal = recurrence_.settled(spare_)) {
      Words roots = minimal->roots();
      if (std::ssize(roots) == minimal->degree() &&
          std::ranges::all_of(roots, [&](Word root) { return candidates_.contains(root); })) {
        nodes_ = std::move(roots);
      }
    }
  }

  Image image(const Point& start) const {
    Image image;
    const Words weights = nodes_->empty() ? Words() : Vandermonde(field_, *nodes_).weights(values_);
    for (std::size_t k = 0; k < weights.size(); ++k) {
      image.support.push_back(candidates_.at((*nodes_)[k]));
      image.coefficients.push_back(
          field_.divide(weights[k], monomial_at(field_, image.support.back(), start)));
    }
    return image;
  }

private:
  PrimeField field_;
  std::size_t spare_;
  /// By their values at the ratio.
  std::map<Word, Exponents> candidates_;
  Words values_;
  Recurrence recurrence_;
  /// The values at the ratio of the monomials that occur, once those are known.
  std::optional<Words> nodes_;
};

/// One slice while z is released: a fit for its coefficient of each x^i·z^j with j > 0.
class GrowingSlice {
public:
  /// The candidates for the coefficient of x^i·z^j.
  using Candidates = std::function<std::set<Exponents>(Exponent i, Exponent j)>;

  GrowingSlice(const Axis& axis, const Bivariate& first, const Candidates& candidates,
               const Point& ratio)
      : degrees_(PlaneDegrees::of(first)) {
    for (Exponent i = 0; i < first.size(); ++i) {
      for (Exponent j = 1; j <= degrees_.whole; ++j) {
        fits_.emplace_back(axis.modular(), candidates(i, j), ratio);
      }
    }
    add(first);
  }

  const PlaneDegrees& degrees() const { return degrees_; }
  bool is_done() const { return std::ranges::all_of(fits_, &SparseFit::is_done); }

  void add(const Bivariate& on_plane) {
    for (std::size_t k = 0; k < fits_.size(); ++k) {
      fits_[k].add(
          on_plane[k / degrees_.whole].coefficient(1 + static_cast<long>(k % degrees_.whole)));
    }
  }

  /// The slice so far is the sum of all coefficients, each times its power of z at the base.
  Image image(const Axis& axis, std::size_t z, const Image& so_far, const Point& start) const {
    const PrimeField& field = axis.modular().field;
    ImageBuilder sum(field);
    sum.add(so_far);
    for (std::size_t k = 0; k < fits_.size(); ++k) {
      const auto power = static_cast<Exponent>(k % degrees_.whole + 1);
      const Word at_base = field.negate(field.power(axis.base()[z], power));
      const Image part = fits_[k].image(start);
      for (std::size_t term = 0; term < part.support.size(); ++term) {
        Exponents monomial = part.support[term];
        monomial[axis.variable()] = static_cast<Exponent>(k / degrees_.whole);
        sum.add(monomial, field.multiply(part.coefficients[term], at_base));
        monomial[z] = power;
        sum.add(monomial, part.coefficients[term]);
      }
    }
    return sum.image();
  }

private:
  PlaneDegrees degrees_;
  std::deque<SparseFit> fits_;
};

Bivariate times(const PrimeField& field, const Bivariate& x, const Bivariate& y) {
  Bivariate product(x.size() + y.size() - 1, Univariate(field));
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < y.size(); ++j) {
      product[i + j] = product[i + j] + x[i] * y[j];
    }
  }
  return product;
}

/// The release of one variable.
class Release {
public:
  Release(const Axis& axis, const Growth& growth, std::size_t step, Random& random)
      : axis_(axis), growth_(growth), field_(axis.modular().field), random_(random),
        z_(growth.variables[step]),
        released_(std::span(growth.variables).first(step)), sequence_{
                                                                axis.base(),
                                                                Point(axis.base().size(), 1)} {
    for (const std::size_t variable : released_) {
      sequence_.start[variable] = field_.random_unit(random);
      sequence_.ratio[variable] = field_.random_unit(random);
    }
  }

  std::vector<Slice> operator()(std::vector<Slice> slices) {
    slices_ = std::move(slices);
    find_moving();
    if (!open_.empty()) {
      start_fits();
    }
    close_finished();
    for (Point point = sequence_.start; !open_.empty(); close_finished()) {
      sample_planes(point);
    }
    return std::move(slices_);
  }

private:
  Univariate on_axis(const Slice& slice, const Point& point) const {
    return slice.along(field_, axis_.variable(), point);
  }

  std::vector<Slice> closed() const {
    std::vector<Slice> others;
    for (std::uint32_t k = 0; k < slices_.size(); ++k) {
      if (!std::ranges::binary_search(open_, k)) {
        others.push_back(slices_[k]);
      }
    }
    return others;
  }

  /// One line at another value of z shows which factors hold z.
  void find_moving() {
    Point moved = sequence_.start;
    moved[z_] = field_.random_unit(random_);
    const std::optional<Layers> layers = axis_.layers({&moved, 1}, {})[0];
    if (!layers) {
      throw Unlucky("a random line along an axis is special");
    }
    for (std::uint32_t k = 0; k < slices_.size(); ++k) {
      if (!layers->at(slices_[k].order).divided_exactly(on_axis(slices_[k], moved))) {
        open_.push_back(k);
      }
    }
  }

  /// Joins the slices that lie in one factor on the plane. They are dropped if that factor also has
  /// a part that was given up before.
  void join_along(const Bivariate& factor, long order, std::vector<Slice>& moving) const {
    Univariate rest = at_value(field_, factor, axis_.base()[z_]);
    std::optional<Slice> whole;
    std::erase_if(moving, [&](const Slice& slice) {
      const Univariate common = gcd(rest, on_axis(slice, sequence_.start));
      if (slice.order != order || common.degree() == 0) {
        return false;
      }
      rest = rest.divided(common).first;
      whole = whole ? joined(field_, *whole, slice) : slice;
      return true;
    });
    if (whole && rest.degree() == 0) {
      moving.push_back(std::move(*whole));
    }
  }

  void join_open_slices(const PlaneFactors& on_plane) {
    std::vector<Slice> moving = picked(slices_, open_);
    for (const auto& [order, factors] : on_plane) {
      for (const Bivariate& factor : factors) {
        join_along(factor, order, moving);
      }
    }
    std::vector<Slice> others = closed();
    open_ = first_subset(moving.size());
    slices_ = std::move(moving);
    std::ranges::move(others, std::back_inserter(slices_));
  }

  /// The factor on a plane that agrees with the slice where z is at the base.
  Bivariate matching(const PlaneFactors& factors, const Slice& slice, const Point& point) const {
    const Univariate wanted = on_axis(slice, point);
    Bivariate product{Univariate::constant(field_, 1)};
    for (const Bivariate& factor : factors.at(slice.order)) {
      if (wanted.divided_exactly(at_value(field_, factor, point[z_]))) {
        product = times(field_, product, factor);
      }
    }
    const std::optional<Univariate> scale =
        wanted.divided_exactly(at_value(field_, product, point[z_]));
    if (!scale || scale->degree() != 0 || product.size() != slice.degree(axis_.variable()) + 1) {
      throw Unlucky("two factors meet on a random line");
    }
    return times(field_, product, {*scale});
  }

  std::set<Exponents> candidates(std::uint32_t k, Exponent i, Exponent j) const {
    const bool is_known = !growth_.supports.empty();
    std::set<Exponents> found;
    for (const Exponents& monomial : is_known ? growth_.supports[k] : slices_[k].image.support) {
      if (monomial[axis_.variable()] == i && (!is_known || monomial[z_] == j)) {
        Exponents projection(monomial.size());
        for (const std::size_t variable : released_) {
          projection[variable] = monomial[variable];
        }
        found.insert(std::move(projection));
      }
    }
    return found;
  }

  /// The first plane shows the degrees in z, and which slices belong together.
  void start_fits() {
    const PlaneFactors first = factors_on_planes({axis_, z_, closed(), picked(slices_, open_), {}},
                                                 {&sequence_.start, 1}, random_)[0];
    if (growth_.supports.empty()) {
      join_open_slices(first);
    }
    for (const std::uint32_t k : open_) {
      growing_.try_emplace(k, axis_, matching(first, slices_[k], sequence_.start),
                           std::bind_front(&Release::candidates, this, k), sequence_.ratio);
    }
  }

  void close_finished() {
    std::erase_if(open_, [&](std::uint32_t k) {
      const GrowingSlice& growing = growing_.at(k);
      if (growing.is_done()) {
        slices_[k].image = growing.image(axis_, z_, slices_[k].image, sequence_.start);
      }
      return growing.is_done();
    });
  }

  /// Takes the next points of the sequence, as many as fill a batch.
  void sample_planes(Point& point) {
    const std::vector<Slice> known = closed();
    const std::vector<Slice> open = picked(slices_, open_);
    std::vector<PlaneDegrees> degrees;
    for (const std::uint32_t k : open_) {
      degrees.push_back(growing_.at(k).degrees());
    }
    std::vector<Point> points(axis_.modular().batch_size / axis_.line_cost(known) + 1);
    std::ranges::generate(points,
                          [&] { return point = pointwise(field_, point, sequence_.ratio); });
    const std::vector<PlaneFactors> planes =
        factors_on_planes({axis_, z_, known, open, degrees}, points, random_);
    for (std::size_t place = 0; place < points.size(); ++place) {
      for (const std::uint32_t k : open_) {
        growing_.at(k).add(matching(planes[place], slices_[k], points[place]));
      }
    }
  }

  const Axis& axis_;
  const Growth& growth_;
  PrimeField field_;
  Random& random_;
  std::size_t z_;
  std::span<const std::size_t> released_;
  Sequence sequence_;
  std::vector<Slice> slices_;
  /// The places of the slices that hold z, and whose fits are not done.
  Subset open_;
  std::map<std::uint32_t, GrowingSlice> growing_;
};

} // namespace

std::vector<Slice> grown(const Axis& axis, std::vector<Slice> slices, const Growth& growth,
                         Random& random) {
  std::erase_if(slices, growth.is_given_up);
  for (std::size_t step = 0; !slices.empty() && step < growth.variables.size(); ++step) {
    slices = with_attempts(tuning::attempts_at_a_part, [&] {
      return as_bad_luck([&] { return Release(axis, growth, step, random)(slices); });
    });
    std::erase_if(slices, growth.is_given_up);
  }
  return slices;
}

} // namespace pushforward
