#include "tracking/monodromy.hpp"

#include "support/limits.hpp"
#include "support/tracking_tuning.hpp"

namespace pushforward {

std::size_t Monodromy::Node::insert(PathEnd root) {
  constexpr double distance = tuning::distance_of_equal_roots;
  const auto are_near = [](std::complex<double> x, std::complex<double> known) {
    return std::abs(x - known) <= distance * (std::abs(x) + size_of_zero);
  };
  for (auto entry = index.lower_bound(root.mark - distance / 2);
       entry != index.end() && entry->first <= root.mark + distance / 2; ++entry) {
    if (std::ranges::equal(root.point, roots[entry->second].point, are_near)) {
      return entry->second;
    }
  }
  if (roots.size() == limits::tracked_roots) {
    throw CannotTrack("a generic system of this kind has more roots than the limit of ",
                      limits::tracked_roots);
  }
  index.emplace(root.mark, roots.size());
  roots.push_back({std::move(root.point)});
  return roots.size() - 1;
}

Monodromy::Monodromy(const Family& family, Parameters member, Random random, RootMeter meter)
    : family_(family), meter_(std::move(meter)), random_(random.fork()), angles_(random) {
  nodes_[1].member = random_parameters(member.size(), random_);
  nodes_[0].member = std::move(member);
  for (int k = 0; k < tuning::seeds_in_a_round && roots().empty() && !has_most_roots(); ++k) {
    add_seeds(1, 0);
  }
  if (roots().empty() && !has_most_roots()) {
    throw CannotTrack("no system of this kind seems to have a simple root");
  }
  // Two arcs make one loop, whose orbit would come root by root and leave all other lanes idle.
  for (int thirds = 0; thirds < 3; ++thirds) {
    edges_.push_back({{family_.turned(nodes_[0].member, angles_, thirds), nodes_[1].member}, {}});
  }
  carry_all();
}

bool Monodromy::has_most_roots() const {
  return static_cast<double>(roots().size()) >= family_.most_roots();
}

/// A path that fails is left, since other arcs will bring its root. Returns whether there was a
/// root to carry.
bool Monodromy::carry(Edge& edge, std::size_t from) {
  std::vector<bool>& is_carried = edge.is_carried[from];
  is_carried.resize(nodes_[from].roots.size());
  std::vector<PathEnd> starts;
  for (std::size_t k = 0; k < is_carried.size(); ++k) {
    if (!is_carried[k]) {
      starts.push_back(nodes_[from].roots[k]);
      is_carried[k] = true;
    }
  }
  if (starts.empty()) {
    return false;
  }
  paths_ += starts.size();
  Node& other = nodes_[1 - from];
  const Homotopy& homotopy = family_.homotopy();
  for (PathEnd& end : track(homotopy, from == 0 ? edge.arc : edge.arc.reversed(), starts)) {
    if (end.status == PathStatus::arrived) {
      const std::size_t number = other.insert(std::move(end));
      edge.is_carried[1 - from].resize(other.roots.size());
      edge.is_carried[1 - from][number] = true;
    }
  }
  if (meter_) {
    meter_(other.roots.size());
  }
  return true;
}

void Monodromy::carry_all() {
  for (bool has_carried = true; std::exchange(has_carried, false);) {
    for (Edge& edge : edges_) {
      for (const std::size_t from : {0, 1}) {
        has_carried = (!has_most_roots() && carry(edge, from)) || has_carried;
      }
    }
  }
}

/// Brings in the roots of fresh members. Those of unusual sizes lead to roots that only a loop of a
/// quite different size would reach.
void Monodromy::add_seeds(int count, long spread) {
  const Homotopy& homotopy = family_.homotopy();
  for (int k = 0; k < count; ++k, ++paths_) {
    if (const std::optional<Family::Seed> seed = family_.random_seed(random_, spread)) {
      PathEnd end = track(homotopy, {seed->member, nodes_[0].member}, {&seed->root, 1})[0];
      if (end.status == PathStatus::arrived) {
        nodes_[0].insert(std::move(end));
      }
    }
  }
}

void Monodromy::add_arc(long reach) {
  const Parameters start = family_.turned(nodes_[0].member, random_.fork());
  edges_.push_back({random_arc(start, nodes_[1].member, reach, random_), {}});
  carry_all();
}

/// While nothing turns up, the search goes farther afield, and then starts nearby again.
bool Monodromy::search(long idle_arcs) {
  const std::size_t before = roots().size();
  for (long idle = 0; idle < idle_arcs && !has_most_roots();) {
    const std::size_t known = roots().size();
    const long reach = idle_ % tuning::reaches_of_the_search;
    if (reach > 1) {
      add_seeds(tuning::seeds_in_a_round, reach * reach);
    }
    add_arc(1 + reach);
    idle = roots().size() > known ? 0 : idle + 1;
    idle_ = roots().size() > known ? 0 : idle_ + 1;
  }
  return roots().size() > before;
}

} // namespace pushforward
