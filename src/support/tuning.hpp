// Every threshold that was chosen and not derived, with its reason. They decide how long the
// work takes and when it is given up, but no value and no bound on an error. bench/ shows what a
// change does.
//
// Those of path tracking are in tracking_tuning.hpp. Sizes that are refused are in limits.hpp, and
// the chance of an error is in luck.hpp. The runners' shares in a race stand beside their
// strategies, in sources/by_groebner/strategies.cpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pushforward::tuning {

// Processes, threads and the terminal

/// A fork and the pages that the child then copies cost up to 50 ms, so a command stays in
/// Singular's process for `seconds_in_process` in any case.
inline constexpr double seconds_in_process = 0.05;
/// After `most_seconds_in_process` it moves to a child, so that Ctrl-C is sure to be prompt.
inline constexpr double most_seconds_in_process = 0.4;
/// It moves earlier if it grows by `bytes_in_process`, since only a child may run out of memory.
inline constexpr double bytes_in_process = 8e6;
/// A call that cannot poll moves to a child first if it may take more operations, which take about
/// `seconds_in_process`.
inline constexpr double operations_in_process = 3e7;
/// How often a waiting parent looks for Ctrl-C, and a child for its parent. A user does not notice
/// this delay.
inline constexpr int milliseconds_between_looks = 50;
/// Ctrl-C ends all within a second. A child has `seconds_of_grace` to end a launcher, which has
/// `seconds_for_a_launcher` to end its ranks.
inline constexpr double seconds_of_grace = 0.85;
inline constexpr double seconds_for_a_launcher = 0.7;
/// Most bases take less than this, and then one process is all that a race costs.
inline constexpr double seconds_of_head_start = 0.02;
/// A runner's turn on a core is long beside the two signals that it costs, and short beside a basis
/// that is worth a race.
inline constexpr int milliseconds_of_turn = 10;
/// Less work within one evaluation does not pay for waking a thread.
inline constexpr double operations_worth_a_thread = 3e6;
/// A product in the quotient counts as so many operations for each root.
inline constexpr std::size_t operations_per_coordinate = 300;
/// A batch of replays that takes less time stays on one thread, since waking another costs more.
inline constexpr double seconds_worth_threads = 200e-6;
/// The ranks exchange their values after `round_seconds`, or after `longest_round` points for each
/// thread. Only then do they reach the checkpoint.
inline constexpr double round_seconds = 2;
inline constexpr std::size_t longest_round = 256;
/// What a power cut may cost a checkpoint. A killed process loses nothing that it has written.
inline constexpr double seconds_between_syncs = 10;
/// A shorter command shows no line of progress. In a log, a stage reports after twice this time,
/// and then after pauses that double up to the longest.
inline constexpr double seconds_before_line = 1;
inline constexpr double longest_silence = 60;
/// Reading how much memory is free takes time, so smaller amounts are granted unseen.
inline constexpr double bytes_that_always_fit = 1e8;
/// A child is ended so many bytes below a limit at which the system would kill. All cores together
/// take several milliseconds to write them.
inline constexpr double bytes_of_safety_margin = 64e6;
/// F4 and the kernel look for Ctrl-C after so much work, which takes a moment.
inline constexpr std::size_t columns_between_polls = 1024;
inline constexpr std::size_t normal_forms_between_polls = 32;
/// A basis in exact arithmetic is sure to be short, and needs no child process, with so few columns
/// in Macaulay's matrix and so few words of input. Coefficients with parameters grow the fastest.
inline constexpr double few_exact_columns = 150;
inline constexpr double few_columns_with_parameters = 15;
inline constexpr double short_input_words = 300;

// Counted work, in operations on words (budget.hpp)

/// Rough costs of symbolic arithmetic: of a word and a call in FLINT, of a bit in a long gcd, of a
/// term that is expanded, and of a pair of terms in a wedge product.
inline constexpr double operations_per_word = 10;
inline constexpr double operations_per_call = 300;
inline constexpr double operations_per_bit = 50;
inline constexpr double operations_per_term = 1000;
inline constexpr double operations_per_pair = 500;
/// For expanding a form: too short to notice, about a second, and about a minute.
inline constexpr double slight_effort = 1e7;
inline constexpr double moderate_effort = 1e9;
inline constexpr double great_effort = 5e10;
/// The image of a factor is multiplied out if that is not much more work than to read it.
inline constexpr double work_for_an_image = 1e7;
inline constexpr double work_for_a_word_of_an_image = 3000;
/// For multiplying out a numerator in LaTeX or for Mathematica. A longer one keeps its factors.
inline constexpr double work_for_an_export = 1e6;
/// Every pushforward is tried as a sum of dlogs, so that must stay slight: in work, in the count of
/// products, and in the degree of a pole.
inline constexpr double work_for_showing_dlogs = 2e7;
inline constexpr double most_dlogs_to_show = 100;
inline constexpr long most_degree_to_show = 12;
/// A few seconds, since polynomial equations can save minutes.
inline constexpr double work_for_clearing = 5e9;

// Symbolic arithmetic and text

/// A power above `exponent_worth_squaring` is reached by squaring. Below it, the powers on the way
/// are few, and likely to be wanted too.
inline constexpr std::uint32_t exponent_worth_squaring = 16;
/// A trial division by a linear factor is made only if the quotient cannot have more terms than
/// `small_quotient`.
inline constexpr double small_quotient = 1e4;
/// Up to `short_sum` summands may wait to be collected, which keeps a loop of sums linear.
inline constexpr std::size_t short_sum = 64;
/// A symbolic determinant by minors needs no gcd, but there are 2^n minors. A matrix with more than
/// `most_rows_for_minors` rows is eliminated.
inline constexpr std::size_t most_rows_for_minors = 12;
/// A wedge product of more than `most_wedges_for_a_volume` 1-forms is cheaper at a point as one
/// determinant.
inline constexpr std::size_t most_wedges_for_a_volume = 3;
/// Up to `coefficients_to_look_at` random coefficients tell whether to expand a form is hopeless.
inline constexpr int coefficients_to_look_at = 8;
/// A long sum is read in chunks, so that few terms are held with all their exponents.
inline constexpr std::size_t terms_in_a_chunk = 1024;
/// A longer number in a text is multiplied the slow way, on which sizes are checked.
inline constexpr std::size_t long_coefficient_bits = 1024;
/// A part that a form holds twice gets a name in its text from the size `nodes_worth_a_name` on. A
/// smaller part is easier to read written out.
inline constexpr double nodes_worth_a_name = 1000;
/// A denominator above `degree_quick_to_factor` is shown unfactored, since showing a form must not
/// take longer than making it.
inline constexpr long degree_quick_to_factor = 200;

// Gröbner bases at a point

/// With no more columns in Macaulay's matrix, a basis takes a moment and is spared the race.
inline constexpr double few_modular_columns = 5000;
/// From this product of the degrees on, the leading forms and gradients pay for their set-up.
inline constexpr double many_roots = 100;
/// Recording a trace may take twice the kernel's time and this, so that the clock's noise decides
/// nothing.
inline constexpr double noticeable_seconds = 0.02;
/// A trace that shows a point to be ordinary may take `patience_for_a_proof` times as long, since
/// it saves a line of evaluations for each value.
inline constexpr double patience_for_a_proof = 10;
/// A trace that fails more often in a row was recorded at a special point.
inline constexpr int tolerated_misses = 3;
/// Up to this degree the kernel gets exponents of 16 bits, which are quicker and leave room to
/// grow.
inline constexpr long degree_for_short_exponents = 100;
/// A product of dropped factors with more terms is spread over one more inverse variable, since its
/// terms multiply.
inline constexpr std::size_t long_product = 500;
/// Formulations race again whenever that adds at most `share_for_races` to the time, each time over
/// `growth_of_a_race` times as many evaluations. About `runners_on_a_core` of them share each core.
inline constexpr double share_for_races = 0.15;
inline constexpr std::size_t growth_of_a_race = 16;
inline constexpr double runners_on_a_core = 6;
/// So many bases must agree on the count of roots before anything else is done.
inline constexpr std::size_t first_votes = 2;
/// Up to so many roots, replays confirm their count. With more, the algebra costs more than the
/// staircase that a vote needs.
inline constexpr std::size_t most_roots_to_replay = 2000;
/// F4 reduces so many rows in one pass over a matrix. More would share its loads better, and fewer
/// keep its columns in the cache.
inline constexpr std::size_t rows_in_a_pass = 64;

// Arithmetic in the quotient

/// Below the length `long_factor`, the schoolbook product in vector instructions beats FLINT's.
inline constexpr std::size_t long_factor = 6000;
/// From so many roots on, a product by transforms is the quickest: modulo a prime with 2d-th roots
/// of unity, and by way of three other primes.
inline constexpr std::size_t roots_for_a_transform = 180;
inline constexpr std::size_t roots_for_three_transforms = 600;
/// From here on the normal forms outgrow the nearer caches, and block Wiedemann passes over them
/// less often.
inline constexpr std::size_t roots_for_blocks = 1200;
/// With more, block Wiedemann needs fewer steps, but each costs more afterwards.
inline constexpr std::size_t projections_for_a_functional = 4;
/// It takes so many steps beyond those that generic projections need.
inline constexpr std::size_t spare_block_steps = 4;
/// Up to these sizes, the products without division cost less than the inverses that they save.
inline constexpr std::size_t small_determinant = 5;
inline constexpr std::size_t small_pfaffian = 6;
/// Rough costs in the quotient, to choose between Laplace's expansion and an elimination.
inline constexpr double dots_in_product = 8;
inline constexpr double products_in_inverse = 20;

// Reconstruction. These choose the points, so none may depend on time or on the machine

/// Up to so many coefficients are all evaluated, to see which are 0. Of more, contractions rule out
/// whole families.
inline constexpr double few_coefficients = 5000;
/// If none of so many random ones is 0, a form is taken to be dense.
inline constexpr std::size_t coefficients_to_draw = 4;
/// A fit is accepted once further values agree with it. Modulo a prime above `large_prime`, one
/// such value makes chance unlikely.
inline constexpr std::uint32_t large_prime = 1U << 24;
/// Modulo a smaller prime, a fit must agree with `spare_values` further values.
inline constexpr std::size_t spare_values = 3;
/// Between two tries at a fit, the samples or primes grow by their count over `growth_divisor`.
/// That bounds both the waste and the count of tries.
inline constexpr std::size_t growth_divisor = 16;
/// A job of fewer evaluations than `small_job` does without the lines along the axes, which cost a
/// few evaluations for each variable.
inline constexpr double small_job = 100;
/// Hints and single factors are sought only if expanding may take more evaluations than
/// `job_worth_factoring`, since each factor costs some lines for each variable.
inline constexpr double job_worth_factoring = 300;
/// The degrees of its factors on `lines_for_irreducibility` lines show nearly every irreducible
/// polynomial to be one.
inline constexpr int lines_for_irreducibility = 8;
/// The numerator of a sum is taken for a product if none of `lines_for_small_zeros` lines shows a
/// simple factor above `degree_of_a_small_zero`. One of twice that degree passes once in thirty.
inline constexpr int lines_for_small_zeros = 3;
inline constexpr long degree_of_a_small_zero = 6;
/// If the denominator has fewer roots on a line than `many_linear_poles`, neither gradients nor a
/// pencil of lines pay.
inline constexpr std::size_t many_linear_poles = 5;
/// A pencil gets two lines for every `variables_for_two_lines` variables, which keeps it cheaper
/// than the lines along the axes.
inline constexpr std::size_t variables_for_two_lines = 8;
/// A short vector of a lattice is tried as a linear factor if its chance of being an accident is
/// below exp(−`log_of_odds`). A wrong guess costs one division.
inline constexpr double log_of_odds = 9;
/// A ratio of two slopes of a linear factor must be `ratio_slack_bits` shorter than a random
/// residue.
inline constexpr unsigned ratio_slack_bits = 11;
/// The constant term that goes with the slopes from the axes must be `constant_slack_bits` shorter.
inline constexpr unsigned constant_slack_bits = 6;
/// Sparse interpolation may come to nothing, so it gets only `share_for_sparse` of the dense cost.
inline constexpr double share_for_sparse = 0.25;
/// Past these counts of evaluations, dense interpolation of a numerator and of a denominator is out
/// of reach, and sparse interpolation goes on to its end.
inline constexpr double largest_numerator_grid = 1e7;
inline constexpr double largest_denominator_grid = 3e7;
/// Modulo a prime above `collision_margin`·T², hardly ever do two of T monomials take the same
/// value at a random point.
inline constexpr std::size_t collision_margin = 1000;
/// The factors of p − 1 stay below `smoothness_bound`, so that discrete logarithms are quick.
inline constexpr std::uint32_t smoothness_bound = 1U << 16;
/// Smooth primes with many roots of unity are rare, so only a job's first `primes_for_transforms`
/// primes are asked to be both.
inline constexpr std::size_t primes_for_transforms = 100;

/// Up to the degree `degree_worth_a_permanent`, Bézout's bound calls for few checks. A sharper one
/// is given up once it has more than `partial_permanents`, which take some hundredths of a second.
inline constexpr double degree_worth_a_permanent = 1e5;
inline constexpr std::size_t partial_permanents = 20'000;
/// A wrong claim gets `points_for_a_factor` to show a constant factor, which may then have 25
/// digits.
inline constexpr int points_for_a_factor = 10;

// Lists, limits and polynomial parameters

/// A fibre costs about as much as `entries_in_a_fibre` entries of a list on it, and a part of a
/// list costs `evaluations_of_any_part` to set up.
inline constexpr double entries_in_a_fibre = 8;
inline constexpr double evaluations_of_any_part = 30;
/// An entry is compared with the last `parts_to_compare` parts, which keeps a long list linear.
inline constexpr std::size_t parts_to_compare = 8;
/// A gradient saves as many evaluations as sharing them does for one entry in every
/// `symbols_for_a_shared_value` free parameters.
inline constexpr std::size_t symbols_for_a_shared_value = 4;
/// At a special point, limits get `share_for_limits` of the evaluations of the symbolic result, and
/// at first `first_budget_for_limits`.
inline constexpr double share_for_limits = 0.25;
inline constexpr double first_budget_for_limits = 100;
/// Fewer monomials than `monomials_worth_expanding` are sampled like any other parameters.
inline constexpr std::size_t monomials_worth_expanding = 4;
/// An expansion is given up after `steps_of_an_expansion` products of two monomials, or
/// `minors_of_an_expansion` minors of one matrix. Either takes about a second.
inline constexpr std::size_t steps_of_an_expansion = 10'000'000;
inline constexpr std::size_t minors_of_an_expansion = 20'000;
/// An integrand with too many monomials may still have a short sum, which gets
/// `evaluations_past_the_monomials` to show that.
inline constexpr double evaluations_past_the_monomials = 2e4;
/// Relations between the coefficients of monomials are used only if `primes_for_relations` further
/// primes give their numbers. Longer numbers cost more than the relations save.
inline constexpr int primes_for_relations = 3;
/// Up to so many roots, many products with one element go through its matrix.
inline constexpr std::size_t roots_for_a_matrix = 200;

// Sums of fractions

/// The work of an ansatz grows with the cube of its unknowns. Up to `terms_of_a_quick_ansatz` it
/// takes seconds. A larger one must fit in memory, and be less work than one evaluation for each
/// unknown. Such an evaluation takes `operations_for_a_root`, by Gröbner bases or on a path.
inline constexpr double operations_for_a_root = 1e5;
inline constexpr double terms_of_a_quick_ansatz = 3000;
/// Attempts at a sum may fail, so they get only `share_for_attempts` of the evaluations of the
/// single fractions.
inline constexpr double share_for_attempts = 0.18;
/// The first attempt gets at most `most_for_a_first_attempt` evaluations, where the bound on the
/// single fractions is too large to mean anything.
inline constexpr double most_for_a_first_attempt = 1e6;
/// It gets at least `least_head_start` of those, which take too little time to matter.
inline constexpr double least_head_start = 500;
/// No sum is sought if an output lacks curved poles of the other outputs whose product has more
/// than `terms_of_foreign_poles` terms, since each of its own terms would be multiplied by those.
inline constexpr double terms_of_foreign_poles = 1000;
/// A factor of a denominator above `most_degree_of_a_pole` is a pole of no short result, and slow
/// to factor.
inline constexpr long most_degree_of_a_pole = 50;
/// Up to `few_dlog_products` products of dlogs are all tried, which is cheaper than to find which
/// poles meet.
inline constexpr double few_dlog_products = 300;
/// One evaluation gives at most `contractions_at_a_point` equations for an ansatz of dlogs, since
/// each equation costs minors of its own.
inline constexpr double contractions_at_a_point = 130;
/// Dlogs are guessed in exact arithmetic at points of `bits_of_a_guessing_point`. The points can be
/// small, since the guess is compared with the form.
inline constexpr double bits_of_a_guessing_point = 30;
/// The search for sets of poles that all meet gives up after `steps_for_each_clique` steps for each
/// set that it may return. Many small sets may lead to few large ones.
inline constexpr double steps_for_each_clique = 1000;

// Dlogs by fibration

/// An exponent of a letter, and a ratio of two, has a numerator and a denominator of at most
/// `most_exponent_of_a_letter`. With larger ones, two terms are easier to read than one.
inline constexpr std::uint32_t most_exponent_of_a_letter = 12;
/// The search for one product drops letters in up to `orders_of_letters` random orders. Once
/// `repeated_orders` in a row have brought nothing new, it has seen nearly all that there are.
inline constexpr int orders_of_letters = 2000;
inline constexpr int repeated_orders = 50;
/// An order costs the cube of the letters that it drops, and all orders together get
/// `work_for_one_product`. Where that matters, there are too many choices to hit a right one.
inline constexpr double work_for_one_product = 3e8;
/// A term of the result is written in the shortest of `choices_of_letters` sets of letters.
inline constexpr int choices_of_letters = 20;
/// The sets of terms of one size are sifted for a fusion if there are at most `sets_to_sift`, which
/// takes a hundredth of a second.
inline constexpr double sets_to_sift = 1e5;
/// In few variables all sets pass that sieve, so a sum gets only `searches_for_each_term`.
inline constexpr std::size_t searches_for_each_term = 4;
/// The resultants and factors that give the letters get `operations_for_letters` for each
/// evaluation in the budget, which is about the work of a small one.
inline constexpr double operations_for_letters = 3e5;

// Short forms

/// A search on a form that is written down takes at most `most_for_a_given_form` values, so that
/// one which fails costs seconds.
inline constexpr double most_for_a_given_form = 3e5;
/// A numerator that takes up to `small_numerator` evaluations is interpolated, and not split first.
inline constexpr double small_numerator = 600;
/// Up to `variables_to_split_in` variables are compared, each at the cost of a line for each piece.
inline constexpr std::size_t variables_to_split_in = 12;
/// A coefficient of a product of dlogs gets `most_for_a_minor` values to show its factors. One that
/// takes more is no product, and is shorter as a determinant.
inline constexpr double most_for_a_minor = 2e4;
/// A way to shorten a form gets `work_for_a_character` for each one of the shortest text that is
/// known, and a search on its values `values_over_expansion` times as much.
inline constexpr double work_for_a_character = 1e4;
inline constexpr double values_over_expansion = 30;
/// Each value of a form is fitted on some line, at `operations_for_a_degree` of the form.
inline constexpr double operations_for_a_degree = 100;
/// A form is shortened coefficient by coefficient only if it has at most `coefficients_to_shorten`.
inline constexpr std::size_t coefficients_to_shorten = 100;
/// A given fraction with `many_poles_of_a_fraction` is first searched for a short sum. With fewer,
/// the relations between the poles take some milliseconds.
inline constexpr long many_poles_of_a_fraction = 9;
/// The kernel divides by several curved poles at once if their degrees have a product of at most
/// `degree_of_poles_to_divide_by`. Beyond that, the cofactors of a standard basis can take hours.
inline constexpr double degree_of_poles_to_divide_by = 100;
/// A limit on a pole that cancels takes derivatives, whose terms multiply with each order. Above
/// `most_order_of_a_limit` the expansion is the better hope.
inline constexpr long most_order_of_a_limit = 8;

// The choice of engine

/// Where the equations are their own Gröbner basis, the exact engine has the first attempt up to
/// `roots_for_exact_first`, and is a rival of the sampled engine up to `roots_for_exact_tries`.
inline constexpr double roots_for_exact_first = 4;
inline constexpr double roots_for_exact_tries = 64;
/// That first attempt gets about a tenth of a second.
inline constexpr double first_exact_budget = 1e8;
/// All attempts of the exact engine take at most this share of the work of sampling.
inline constexpr double share_for_exact_attempts = 1.0 / 3;
/// The work of sampling is estimated from the count of evaluations and the terms of the input.
inline constexpr double operations_per_evaluation = 2e4;
inline constexpr double operations_per_input_term = 5;
/// A normal form is cheaper than sampling up to `steps_for_an_evaluation` steps of reduction, with
/// `steps_for_an_input_term` more for each term of the polynomial, and the square of the count of
/// roots up to `most_steps_for_many_roots`.
inline constexpr double steps_for_an_evaluation = 2e4;
inline constexpr double steps_for_an_input_term = 20;
inline constexpr double most_steps_for_many_roots = 1e7;
/// The expansions before those normal forms get `work_for_normal_forms`, a third of a second.
inline constexpr double work_for_normal_forms = 3e8;
/// Up to this product of the degrees, the kernel's own field with a `minpoly` is the quicker.
inline constexpr double roots_for_minpoly = 32;
/// Above the product of the degrees `roots_worth_a_warning`, the user is told of a turn to the
/// exact engine, and above `columns_worth_a_warning` of an exact check in an extension. Either may
/// take far longer.
inline constexpr double roots_worth_a_warning = 24;
inline constexpr double columns_worth_a_warning = 1e6;
/// With a higher product of the degrees, matrices may pass the limit on coefficients. Counting the
/// roots shows that sooner than their basis does.
inline constexpr double roots_to_count_first = 300;

// How often bad luck is retried (luck.hpp). Too few refuse a good job, and too many are slow to
// refuse a bad one

/// A point may lie on a pole of some part of a form, most of all in a small field.
inline constexpr int tries_for_a_point = 8;
/// So many random points must fail before the failure counts as the job's own. In a small field it
/// gets up to twice as many.
inline constexpr std::size_t tries_for_a_job = 3;
/// A line is given up once its failed points outnumber the others by `failures_on_a_line`.
inline constexpr std::size_t failures_on_a_line = 6;
/// Where the linear system on a line is singular, the line gets up to `extra_points_on_a_line`.
inline constexpr std::size_t extra_points_on_a_line = 4;
/// Sparse interpolation makes up to `passes_over_terms` passes, each of which may separate
/// monomials that had the same value.
inline constexpr int passes_over_terms = 16;
/// Known monomials get `tries_for_a_ratio` tries at a point where all their values differ.
inline constexpr int tries_for_a_ratio = 50;
/// After `unlucky_primes_in_a_row` failures at further primes, it was the first prime that was
/// unlucky.
inline constexpr int unlucky_primes_in_a_row = 3;
/// The sampled engine starts a guess so often. Only `most_verifications` of them may be verified,
/// but one that fails before that risks nothing.
inline constexpr int attempts_at_a_job = 64;
/// Votes on a count of roots, for each that is needed, before the points are taken to disagree.
inline constexpr std::size_t votes_for_each_needed = 8;
/// A hint, a sum in other coordinates or the dlogs of a given form get `attempts_at_a_part`. The
/// work can go on without each of them.
inline constexpr int attempts_at_a_part = 8;
/// All but a few weights give one, if the algebraic numbers are independent.
inline constexpr long weights_for_a_primitive_element = 5;

} // namespace pushforward::tuning
