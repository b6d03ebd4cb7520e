// The processes of a cluster, as the work sees them.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace pushforward {

/// Processes that all run the same job with the same seed. They take the same steps, and split only
/// batches of points and loops over roots among them.
class Communicator {
public:
  using Message = std::vector<std::uint32_t>;

  virtual ~Communicator() = default;

  virtual std::size_t rank() const = 0;
  virtual std::size_t size() const = 0;
  /// Each rank gives its own part, and gets all parts.
  virtual std::vector<Message> exchange(const Message& own) = 0;
};

/// While it lives, all ranks are at the same evaluation, and so may split the loops within it.
class JointWork {
public:
  /// Without ranks, or with only one, it does nothing.
  explicit JointWork(Communicator* ranks)
      : before_(std::exchange(current, ranks != nullptr && ranks->size() > 1 ? ranks : nullptr)) {}
  JointWork(const JointWork&) = delete;
  JointWork& operator=(const JointWork&) = delete;
  ~JointWork() { current = before_; }

  /// Null where this rank works by itself.
  static Communicator* ranks() { return current; }

private:
  static inline thread_local Communicator* current = nullptr;

  Communicator* before_;
};

} // namespace pushforward
