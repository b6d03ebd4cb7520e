// Jobs and results as text, for checkpoints and workers. docs/formats.md describes it.
#pragma once

#include <string>

#include "job/job.hpp"

namespace pushforward {

std::string job_text(const Job& job);
Job parse_job(const std::string& text, Constants::Gcd gcd);

/// Whether the two ask for the same, however their functions are factored.
bool same_job(const Job& x, const Job& y);

/// The candidates for the poles, which a worker reads beside the job.
std::string poles_text(const std::vector<RationalFunction>& poles);
std::vector<RationalFunction> parse_poles(const std::string& text, const Constants& constants);

std::string result_text(const Result& result, std::uint64_t job_digest);
Result parse_result(const std::string& text, std::uint64_t job_digest, const Constants& constants);

} // namespace pushforward
