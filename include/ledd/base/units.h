// Times and shares, as people type them.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace ledd {

/// "250ms", "1.5s", "30m", "1h30m", "2 hours" or "1d", in any letter case. A bare whole number is
/// milliseconds. Throws InvalidInput: "expected ..., got ...".
std::chrono::milliseconds parse_duration(std::string_view text, std::chrono::milliseconds lowest,
                                         std::chrono::milliseconds highest);
/// The same without a range, for a caller that words its own error.
std::optional<std::chrono::milliseconds> to_duration(std::string_view text);

/// "250ms", "1.5s" or "1h30m", which parse_duration() reads back. `duration` is not negative.
std::string format_duration(std::chrono::milliseconds duration);

/// "0.3" or "30%", as 0 to 1. Throws InvalidInput: "expected ..., got ...".
double parse_share(std::string_view text);
/// The same without a range, for a caller that words its own error.
std::optional<double> to_share(std::string_view text);

}  // namespace ledd
