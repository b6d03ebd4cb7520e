// A path that has no box of its own has failed, has jumped to another, or has ended too roughly.
// Each of these is mended by the next precision, with its shorter steps.
#include "tracking/arrival.hpp"

#include "support/tracking_tuning.hpp"
#include "tracking/lane_newton.hpp"
#include "tracking/parts.hpp"
#include "tracking/stepper.hpp"

namespace pushforward {

namespace {

long next_rung(long bits) { return bits < DoubleDouble::bits() ? DoubleDouble::bits() : 2 * bits; }

Ladder ladder_from(std::span<const PathEnd> starts) {
  return {std::max(DoubleDouble::bits(), most_bits_among(starts))};
}

} // namespace

Arrival::Arrival(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                 const Ladder& ladder)
    : ends(track(homotopy, arc, starts, ladder)), boxes(ends.size()) {
  certify(homotopy, arc.end, first_subset(ends.size()));
  for (long bits = DoubleDouble::bits(); bits <= ladder.most_bits; bits = next_rung(bits)) {
    Subset some = open;
    std::erase_if(some, [&](std::size_t k) { return ends[k].bits >= bits; });
    track_again(homotopy, arc, starts, some, {bits, bits, ladder.depth});
  }
}

Arrival Arrival::of_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                        long most_bits) {
  Arrival arrival(homotopy, arc, starts, ladder_from(starts));
  arrival.finish_all(homotopy, arc, starts, most_bits);
  return arrival;
}

Arrival Arrival::of_all_roots(const Homotopy& homotopy, Arc arc, std::span<const PathEnd> starts,
                              long most_bits) {
  Arrival arrival(homotopy, arc, starts, ladder_from(starts));
  arrival.take_detours(homotopy, arc, starts, ladder_from(starts));
  arrival.finish_all(homotopy, arc, starts, most_bits);
  return arrival;
}

/// A path stalls where the arc grazes a wall, and a slightly different arc passes that easily. On
/// it the path may end at the root of another, which then takes the new arc too.
void Arrival::take_detours(const Homotopy& homotopy, Arc& arc, std::span<const PathEnd> starts,
                           const Ladder& ladder) {
  const auto has_stalled = [&](std::size_t k) { return ends[k].status == PathStatus::stalls; };
  Random random(starts.size());
  for (int detours = 0;
       detours < tuning::detours_of_an_arc && std::ranges::any_of(open, has_stalled); ++detours) {
    arc = arc.bent(random);
    std::vector<bool> has_moved(starts.size());
    for (Subset some = open; !some.empty();) {
      Subset displaced;
      std::ranges::set_difference(open, some, std::back_inserter(displaced));
      track_again(homotopy, arc, starts, some, ladder);
      certify(homotopy, arc.end, displaced); // They had lost their boxes to those paths.
      std::ranges::for_each(some, [&](std::size_t k) { has_moved[k] = true; });
      some = open;
      std::erase_if(some, [&](std::size_t k) { return has_moved[k]; });
    }
  }
}

/// In Arb's floats a few paths go ahead, since one failure decides and each takes long.
void Arrival::finish_all(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                         long most_bits) {
  const auto bits_of = [&](std::size_t k) { return ends[k].bits; };
  for (std::size_t count = 2; !open.empty(); count *= 2) {
    Subset some = open;
    some.resize(std::min(count, some.size()));
    while (!some.empty()) {
      const std::size_t lowest = *std::ranges::min_element(some, {}, bits_of);
      const long bits = std::max(next_rung(bits_of(lowest)), starts[lowest].bits);
      if (const PathStatus status = ends[lowest].status; bits > most_bits) {
        throw LostRoot(
            "of the ", starts.size(), " paths to this point, one ",
            description(status == PathStatus::arrived ? PathStatus::ends_singular : status));
      }
      Subset behind = some;
      std::erase_if(behind, [&](std::size_t k) { return bits_of(k) >= bits; });
      track_again(homotopy, arc, starts, behind, {bits, bits});
      std::erase_if(some, [&](std::size_t k) { return !boxes[k].empty(); });
    }
  }
}

CertifiedRoots Arrival::take_roots(const Homotopy& homotopy, const Parameters& parameters) {
  std::erase_if(boxes, std::mem_fn(&Box::empty));
  CertifiedRoots roots(homotopy, parameters, std::move(boxes));
  roots.path_bits = most_bits_among(ends);
  return roots;
}

void Arrival::track_again(const Homotopy& homotopy, const Arc& arc, std::span<const PathEnd> starts,
                          const Subset& some, const Ladder& ladder) {
  if (some.empty()) {
    return;
  }
  std::vector<PathEnd> again;
  for (const std::size_t k : some) {
    again.push_back(starts[k]);
  }
  again = track(homotopy, arc, again, ladder);
  for (std::size_t k = 0; k < some.size(); ++k) {
    ends[some[k]] = std::move(again[k]);
  }
  certify(homotopy, arc.end, some);
}

void Arrival::certify_in_lanes(const IntervalNewton& model, ToolBox<LaneNewton>& lanes,
                               std::span<const std::uint32_t> some) {
  for (const std::size_t k : some) {
    const bool suits =
        ends[k].status == PathStatus::arrived && ends[k].bits <= DoubleDouble::bits();
    boxes[k] = suits ? model.first_box(ends[k]) : Box();
  }
  const LaneGroups split(boxes, some, DoubleDouble::bits());
  for (const Subset& group : split.groups) {
    lanes.lend([&](LaneNewton& own) { own.certify(boxes, group); }, model, DoubleDouble::bits());
  }
  std::ranges::for_each(split.rest, [&](std::size_t k) { boxes[k].clear(); });
}

void Arrival::certify(const Homotopy& homotopy, const Parameters& parameters, const Subset& some) {
  long bits = 2 * DoubleDouble::bits();
  for (const std::size_t k : some) {
    bits = std::max(bits, 2 * ends[k].bits);
  }
  const IntervalNewton model(homotopy, parameters, bits);
  const WorkingPrecision precision(bits);
  const Stepper<DoubleDouble> polisher(homotopy, {parameters, parameters});
  ToolBox<LaneNewton> lanes;
  ToolBox<IntervalNewton> arb;
  const auto work = [&](const Part& part) {
    polish(polisher, ends, part.of(some));
    certify_in_lanes(model, lanes, part.of(some));
    for (const std::size_t k : part.of(some)) {
      if (boxes[k].empty() && ends[k].status == PathStatus::arrived) {
        arb.lend([&](IntervalNewton& own) { boxes[k] = own.certified(ends[k]).value_or(Box()); },
                 model);
      } else if (ends[k].bits == Lanes::bits()) { // Polishing it again is cheaper than the memory.
        ends[k].precise = Coordinates<BigFloat>();
      }
    }
  };
  Parts(some.size()).run(work, [&](const Part& part, Courier& courier) {
    for (const std::size_t k : part.of(some)) {
      courier.carry(ends[k]);
      courier.carry(boxes[k]);
    }
  });
  find_open_paths();
}

void Arrival::find_open_paths() {
  for (const std::size_t k : overlapping(boxes)) {
    boxes[k].clear();
  }
  open = first_subset(boxes.size());
  std::erase_if(open, [&](std::size_t k) { return !boxes[k].empty(); });
}

} // namespace pushforward
