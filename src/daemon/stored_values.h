// The small values of stored files. A moment is stored as its age.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "ledd/base/error.h"
#include "ledd/render/fade.h"

namespace ledd::daemon {

inline std::int64_t to_ms(Duration duration) {
    return std::chrono::duration_cast<std::chrono::milliseconds>(duration).count();
}

/// Held within 50 years, so that sums of a few cannot overflow.
inline Duration from_ms(double count) {
    constexpr double longest = 50 * 365 * 86'400e3;
    return std::chrono::milliseconds(static_cast<std::int64_t>(std::clamp(count, 0.0, longest)));
}

inline void require_stored(bool holds, const char* fault) {
    if (!holds) {
        throw InvalidInput(fault);
    }
}

/// Null, which counts as empty, for a key that is left out.
inline const nlohmann::json& optional_key(const nlohmann::json& object, const char* key) {
    static const nlohmann::json nothing;
    return object.contains(key) ? object.at(key) : nothing;
}

inline nlohmann::json encode_time(const render::Transition& time, Time now) {
    return {{"age_ms", to_ms(now - time.start)}, {"length_ms", to_ms(time.length)}};
}

inline render::Transition decode_time(const nlohmann::json& saved, Time then) {
    return {then - from_ms(saved.value("age_ms", 0.0)), from_ms(saved.value("length_ms", 0.0))};
}

}  // namespace ledd::daemon
