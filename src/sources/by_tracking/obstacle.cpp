// The one file of this layer that is also built where there is no Arb.
#include "sources/by_tracking/numerical_roots.hpp"
#include "sources/by_tracking/tracking_source.hpp"

namespace pushforward {

#ifdef PUSHFORWARD_HAS_ARB
constexpr bool has_arb = true;
#else
constexpr bool has_arb = false;
std::unique_ptr<TrackingSources> tracking_sources(std::uint64_t /*seed*/,
                                                  const SearchListeners& /*listeners*/) {
  return nullptr;
}
std::vector<NumericalRoot> roots_of_parametrisation(const System& /*system*/,
                                                    const Parametrisation& /*parametrisation*/,
                                                    const RootQuestion& /*question*/) {
  throw Error("numerical roots need Arb beside FLINT 2 (Debian: libflint-arb-dev)");
}
std::vector<NumericalRoot> tracked_roots(const System& /*system*/, const RootQuestion& /*question*/,
                                         Progress& /*progress*/, std::uint64_t /*seed*/,
                                         bool& /*is_proved*/) {
  throw CannotTrack("path tracking needs Arb");
}
#endif

std::optional<Symbol> imaginary_unit_of(const System& system) {
  if (system.algebraic.size() != 1) {
    return std::nullopt;
  }
  const auto& [symbol, minimal] = *system.algebraic.begin();
  const RationalFunction unit = RationalFunction::symbol(minimal.ring(), symbol);
  return (minimal / (unit * unit + unit.power(0))).is_constant() ? std::optional(symbol)
                                                                 : std::nullopt;
}

std::optional<std::string> obstacle_to_tracking(const Job& job) {
  const System& system = job.system;
  if (!has_arb) {
    return "path tracking needs Arb beside FLINT 2 (Debian: libflint-arb-dev), and this build has "
           "none";
  }
  if (system.constants.characteristic() != 0) {
    return concat("path tracking needs the characteristic 0, but the field is ",
                  system.constants.name());
  }
  if (job.quantity != Quantity::root_count && job.quantity != Quantity::pushforward &&
      job.quantity != Quantity::global_residue && !job.is_multiplicative()) {
    return "path tracking knows no standard basis, which this command needs";
  }
  return std::nullopt;
}

} // namespace pushforward
