// A batch of points goes through up to four hands. The checkpoint answers what it holds, and the
// ranks of a cluster split the rest. Each rank solves points from scratch until its source has
// learned enough, and its threads then evaluate the others. A point where what was learned does not
// hold is solved too, and one where that fails gives no sample: its caller chooses another.
#include "engines/sampled/evaluator.hpp"

#include <algorithm>

#include "support/luck.hpp"
#include "support/tuning.hpp"

namespace pushforward {

struct Evaluator::Batch : Request {
  Journal::Key key(std::size_t index) const {
    Digest digest = Digest().add(outputs.digest()).add(field.prime()).add(points[index]);
    return (name ? digest.add(*name) : digest).value();
  }

  /// For an exchange: the index of each sample, whether it holds values, and those.
  void pack(std::span<const std::size_t> indices, Words& words) const {
    for (const std::size_t index : indices) {
      words.insert(words.end(), {static_cast<Word>(index), samples[index] ? 1U : 0U});
      if (samples[index]) {
        words.insert(words.end(), samples[index]->begin(), samples[index]->end());
      }
    }
  }

  std::vector<std::size_t> unpack(std::span<const Word> words) {
    std::vector<std::size_t> indices;
    while (!words.empty()) {
      const std::span<const Word> values = words.subspan(2, words[1] * outputs.size());
      indices.push_back(words[0]);
      samples[words[0]] = words[1] != 0 ? Sample(Words(values.begin(), values.end())) : Sample();
      words = words.subspan(2 + values.size());
    }
    return indices;
  }

  std::span<const Point> points;
  std::optional<std::uint64_t> name;
  Samples samples = Samples(points.size());
};

Evaluator::Evaluator(Evaluator& whole, const CompiledJob& part, std::uint64_t name)
    : context_(whole.context_), compiled_(part), source_(whole.source_->for_part(part)),
      whole_(&whole), name_(name), watch_(whole.watch_), roots_(whole.roots_),
      seconds_each_(whole.seconds_each_) {
  if (!source_) {
    source_ = context_.source_for(part, context_.progress);
  }
}

void Evaluator::Watch::count(std::size_t points) {
  if (is_metering_) {
    return;
  }
  if (outer_ != nullptr) {
    outer_->count(points);
  }
  is_metering_ = true; // A meter that throws has ended the work, and with it this watch.
  meter_(points_ += static_cast<double>(points));
  is_metering_ = false;
}

std::size_t Evaluator::batch_size() const {
  return context_.threads.size() * (context_.ranks != nullptr ? context_.ranks->size() : 1);
}

PrimeField Evaluator::suitable_prime(Primes& primes) {
  while (true) {
    if (const PrimeField field = primes.next(); source_->suits(field)) {
      return field;
    }
  }
}

Structure Evaluator::structure(const PrimeField& field, const Point& point,
                               const MonomialOrder& order) {
  const SpareThreads spare = context_.threads.as_spare();
  const std::size_t roots = source_->count_roots(field, point);
  return {roots, order && roots > 0 ? source_->standard_basis(field, point, order) : Monomials()};
}

Words Evaluator::solve(const Request& request, const Point& point, bool learns) {
  const SpareThreads spare = context_.threads.as_spare();
  if (const std::size_t roots = source_->count_roots(request.field, point); roots != roots_) {
    const std::size_t conjugates = compiled_.job().system.conjugates();
    throw Degenerate("the system has ", roots / conjugates, " roots here and ", roots_ / conjugates,
                     " in general",
                     roots < roots_ ? ", so some escape to infinity or are dropped" : "");
  }
  return source_->solve(request, point, learns);
}

Words Evaluator::evaluate_afresh(const Outputs& outputs, const PrimeField& field,
                                 const Point& point) {
  context_.progress.count_evaluation();
  const JointWork together(source_->splits_a_point() ? context_.ranks : nullptr);
  return solve({outputs, field, roots_}, point, false);
}

bool Evaluator::continues_to(const PrimeField& field, std::span<const Point> generic,
                             const Point& special) {
  if (context_.before_batch) {
    context_.before_batch(context_.progress.evaluations());
  }
  const SpareThreads spare = context_.threads.as_spare();
  const bool is_shown = unless_degenerate([&] {
                          return source_->continues_to(field, generic, special, roots_);
                        }).value_or(false);
  return context_.ranks == nullptr
             ? is_shown
             : std::ranges::count(context_.ranks->exchange({is_shown ? 1U : 0U}), Words{1}) > 0;
}

void Evaluator::finish(Batch& batch, std::size_t index, Sample sample) const {
  context_.progress.count_evaluation();
  batch.samples[index] = std::move(sample);
  if (context_.journal != nullptr) {
    context_.journal->append(batch.key(index), batch.samples[index]);
  }
}

/// Returns the points at which what the source has learned does not hold.
std::vector<std::size_t> Evaluator::evaluate_on_threads(Batch& batch,
                                                        std::span<const std::size_t> indices) {
  constexpr std::size_t done = SIZE_MAX;
  std::vector<std::size_t> rest(indices.begin(), indices.end());
  const auto evaluate_one = [&](std::size_t k) {
    Sample sample;
    const bool is_defined =
        unless_degenerate([&] { sample = source_->evaluate(batch, batch.points[rest[k]]); });
    if (sample || !is_defined) {
      finish(batch, std::exchange(rest[k], done), std::move(sample));
    }
  };
  const auto count = static_cast<double>(indices.size());
  const bool is_worth_threads = seconds_each_ * count >= tuning::seconds_worth_threads;
  const SpareThreads spare = context_.threads.as_spare();
  const Stopwatch clock;
  ThreadPool alone(1);
  (is_worth_threads && source_->is_thread_safe() ? context_.threads : alone)
      .run(indices.size(), evaluate_one);
  seconds_each_ = clock.seconds() / count;
  (whole_ != nullptr ? whole_->replayed_ : replayed_) += std::erase(rest, done);
  return rest;
}

void Evaluator::evaluate_here(Batch& batch, std::span<const std::size_t> indices) {
  const auto solve_one = [&](std::size_t index) {
    const bool learns = !std::exchange(is_alone_, false);
    finish(batch, index,
           unless_degenerate([&] { return solve(batch, batch.points[index], learns); }));
  };
  for (; !indices.empty() && !source_->is_ready(batch.field); indices = indices.subspan(1)) {
    solve_one(indices[0]);
  }
  if (indices.empty()) {
    return;
  }
  const std::vector<std::size_t> rest = evaluate_on_threads(batch, indices);
  if (rest.empty() || source_->is_ready(batch.field)) {
    std::ranges::for_each(rest, solve_one);
  } else { // The source has given up what it had learned, and will learn again.
    evaluate_here(batch, rest);
  }
}

void Evaluator::evaluate_on_ranks(Batch& batch, std::vector<std::size_t> missing) {
  Communicator& ranks = *context_.ranks;
  // The points that are too few to go round are solved by all ranks together.
  const std::size_t spare = source_->splits_a_point() ? missing.size() % ranks.size() : 0;
  if (spare > 0) {
    const JointWork together(&ranks);
    evaluate_here(batch, std::span(missing).first(spare));
    missing.erase(missing.begin(), missing.begin() + static_cast<std::ptrdiff_t>(spare));
  }
  while (!missing.empty()) {
    const std::size_t count = std::min(missing.size(), round_length_ * batch_size());
    std::vector<std::size_t> own;
    for (std::size_t k = ranks.rank(); k < count; k += ranks.size()) {
      own.push_back(missing[k]);
    }
    missing.erase(missing.begin(), missing.begin() + static_cast<std::ptrdiff_t>(count));
    evaluate_here(batch, own);
    const double fitting =
        tuning::round_seconds / seconds_each_ / static_cast<double>(context_.threads.size());
    Words words{static_cast<Word>(std::clamp<double>(
        fitting, 1, static_cast<double>(std::min(2 * round_length_, tuning::longest_round))))};
    batch.pack(own, words);
    const std::vector<Words> parts = ranks.exchange(words);
    round_length_ = parts[0][0];
    for (std::size_t rank = 0; rank < parts.size(); ++rank) {
      for (const std::size_t index : batch.unpack(std::span(parts[rank]).subspan(1))) {
        if (rank != ranks.rank()) {
          finish(batch, index, batch.samples[index]);
        }
      }
    }
  }
}

Samples Evaluator::evaluate(const Outputs& outputs, const PrimeField& field,
                            std::span<const Point> points) {
  if (watch_ != nullptr) {
    watch_->count(points.size());
  }
  if (!source_->suits(field)) { // Every point fails, so that the caller takes another prime.
    return Samples(points.size());
  }
  Batch batch{{outputs, field, roots_}, points, name_};
  if (context_.before_batch) {
    context_.before_batch(context_.progress.evaluations() + points.size());
  }
  std::vector<std::size_t> saved;
  for (std::size_t index = 0; context_.journal != nullptr && index < points.size(); ++index) {
    const Sample* sample = context_.journal->find(batch.key(index));
    if (sample != nullptr && (!*sample || (*sample)->size() == outputs.size())) {
      batch.samples[index] = *sample;
      saved.push_back(index);
    }
  }
  if (context_.ranks != nullptr) {
    Words words;
    batch.pack(saved, words);
    saved = batch.unpack(context_.ranks->exchange(words)[0]);
  }
  std::vector<std::size_t> missing;
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (!std::ranges::binary_search(saved, index)) {
      missing.push_back(index);
    }
  }
  context_.progress.expect_batch(missing.size());
  const Stopwatch clock;
  if (context_.ranks != nullptr) {
    evaluate_on_ranks(batch, missing);
  } else {
    evaluate_here(batch, missing);
  }
  const double seconds = clock.seconds();
  const SpareThreads spare = context_.threads.as_spare();
  source_->note_batch(missing.size(), seconds);
  // No other source gives the coefficients of monomials, so their time is compared with none.
  if (context_.after_batch && !missing.empty() && outputs.integrand() == nullptr) {
    context_.after_batch({roots_, missing.size(), seconds});
  }
  return std::move(batch.samples);
}

} // namespace pushforward
