// More roots of a generic member of a family, from one: a loop of the parameters permutes the
// roots.
//
// Two random members are joined by more and more arcs, and each known root is carried along each
// arc. That no new root turns up proves nothing, so completeness.hpp decides when all are known.
#pragma once

#include <map>

#include "tracking/family.hpp"

namespace pushforward {

/// Is told now and then that there are at least so many roots.
using RootMeter = std::function<void(std::size_t)>;

class Monodromy {
public:
  /// The family outlives it. Throws CannotTrack if the member has no simple root.
  Monodromy(const Family& family, Parameters member, Random random, RootMeter meter);

  /// The roots of the member that are known.
  const std::vector<PathEnd>& roots() const { return nodes_[0].roots; }
  std::size_t paths() const { return paths_; }
  /// Whether they are as many as the family can have.
  bool has_most_roots() const;

  /// Adds arcs, until so many in a row have found nothing or the family can have no more roots.
  /// Returns whether there are new roots.
  bool search(long idle_arcs);

private:
  struct Node {
    /// The number of the root, which is added if it is new.
    std::size_t insert(PathEnd root);

    Parameters member;
    std::vector<PathEnd> roots;
    /// The numbers of the roots, by their marks.
    std::multimap<double, std::size_t> index;
  };

  struct Edge {
    Arc arc;
    /// For each node, which of its roots are already joined to the other node by this arc.
    std::array<std::vector<bool>, 2> is_carried;
  };

  void add_seeds(int count, long spread);
  void add_arc(long reach);
  void carry_all();
  bool carry(Edge& edge, std::size_t from);

  const Family& family_;
  RootMeter meter_;
  Random random_;
  Random angles_;
  std::array<Node, 2> nodes_;
  std::vector<Edge> edges_;
  std::size_t paths_ = 0;
  long idle_ = 0;
};

} // namespace pushforward
